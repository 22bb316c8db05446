namespace SwanOrleans.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The answer is no: no safe update, a failed check, a breach, a lost race to edit, or a wait that ran out.</summary>
    public const int No = 1;

    public const int BadInput = 2;
}
