using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>A round could not go on, for a reason that an operator can act on. What it has done so far is safe.</summary>
internal sealed class RoundFailedException(string message) : Exception(message)
{
    public static void ThrowIfRefused(Verdict verdict, string subject)
    {
        if (!verdict.IsSafe)
        {
            throw new RoundFailedException($"The verifier refused the {subject}: {verdict.Faults[0]}");
        }
    }
}
