using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Output;

internal static class VerdictReport
{
    /// <param name="update">Null if the verdict is on a plan.</param>
    public static void Write(Terminal terminal, Verdict verdict, Update? update, bool all)
    {
        var finding = !verdict.IsSafe ? "is not safe"
            : update is not null && Congests(update, verdict) ? "keeps to its own bound, but may congest links"
            : "is safe";
        terminal.Out.WriteLine($"The {(update is null ? "plan" : "update")} {finding}. {Peaks(verdict)}");
        terminal.WriteTop("Faults", ["Fault"], verdict.Faults, fault => [fault], all);
    }

    /// <summary>Whether a method that has its own bound goes above the capacity of a link.</summary>
    public static bool Congests(Update update, Verdict verdict) => UpdateVerifier.HasOwnBound(update.Method) && verdict.PeakLoad > 1 + 1e-6;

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
