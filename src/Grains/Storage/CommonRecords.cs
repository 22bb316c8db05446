namespace SwanOrleans.Grains.Storage;

/// <summary>The names of the records that shadow silos and live silos have in common.</summary>
public static class CommonRecords
{
    public const string Intent = "intent";
    public const string Tokens = "tokens";
    public const string Events = "events";
}
