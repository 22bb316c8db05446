namespace SwanOrleans.Planning.Updates;

/// <summary>What <see cref="UpdateOptions.Method"/> may be.</summary>
public static class UpdateMethods
{
    public const string Staged = "staged";
    public const string MinCongestion = "min-congestion";
    public const string Bounded = "bounded";
    public const string Dynamic = "dynamic";
}
