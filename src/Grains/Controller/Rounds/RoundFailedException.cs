using SwanOrleans.Contracts;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>A round could not go on, for a reason that an operator can act on. What it has done so far is safe.</summary>
internal sealed class RoundFailedException(string message) : Exception(message)
{
    private const int MostNamed = 5;

    /// <param name="failures">By switch. With none, the update ran out of room.</param>
    public static RoundFailedException OfUpdate(IReadOnlyDictionary<string, SwitchAck> failures) => new(string.Join(' ', failures
        .Take(MostNamed)
        .Select(failure => $"Switch {failure.Key}: {failure.Value.Error?.TrimEnd('.')}.")
        .Concat(failures.Count > MostNamed ? [$"In all, {failures.Count} switches failed."] : [])
        .DefaultIfEmpty("The tables have no room for the rest of the update.")));

    public static void ThrowIfRefused(Verdict verdict, string subject)
    {
        if (!verdict.IsSafe)
        {
            throw new RoundFailedException($"The verifier refused the {subject}: {verdict.Faults[0]}");
        }
    }
}
