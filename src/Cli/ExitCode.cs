namespace SwanOrleans.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The answer is no: there is no safe update, or a plan fails its check.</summary>
    public const int No = 1;

    public const int BadInput = 2;
}
