namespace SwanOrleans.Contracts;

/// <summary>How an Orleans client shows its token. It is no argument of the call, since Orleans may log those.</summary>
public static class CallToken
{
    /// <summary>The key in <see cref="RequestContext"/>.</summary>
    public const string Entry = "swan.token";
}
