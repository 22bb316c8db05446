using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Output;

internal static class VerdictReport
{
    public static void Write(Terminal terminal, Verdict verdict, string subject, bool all)
    {
        terminal.Out.WriteLine($"The {subject} is {(verdict.IsSafe ? "safe" : "not safe")}. {Peaks(verdict)}");
        terminal.WriteTop("Faults", ["Fault"], verdict.Faults, fault => [fault], all);
    }

    public static string Peaks(Verdict verdict) =>
        $"Peak load {Tables.Percent(verdict.PeakLoad)}; interactive and elastic {Tables.Percent(verdict.ProtectedPeakLoad)}.";

    /// <summary>Whether a command's own result may be printed. If not, says why.</summary>
    public static bool Passes(this Terminal terminal, Verdict verdict, string subject)
    {
        if (!verdict.IsSafe)
        {
            terminal.Fail($"the {subject} is withheld, because the verifier found {Tables.Plural(verdict.Faults.Length, "fault")}");
            foreach (var fault in verdict.Faults.Take(Tables.MostRows))
            {
                terminal.Fail(fault);
            }
        }

        return verdict.IsSafe;
    }
}
