using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>The rates of one branch of a flow at one moment.</summary>
/// <param name="SentMbps">What its hosts send, and so what the switches' counters see.</param>
/// <param name="CountedMbps">What the safety rules hold the controller to: interactive traffic only up to its estimate.</param>
/// <param name="BelievedMbps">What the controller believes that it may be sending.</param>
/// <param name="IsOwedRules">Whether safety rule 2 covers it.</param>
internal readonly record struct Rates(double SentMbps, double CountedMbps, double BelievedMbps, bool IsOwedRules)
{
    public static void Validate(FlowKey flow, double rateMbps)
    {
        if (!double.IsFinite(rateMbps) || rateMbps < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(rateMbps), rateMbps, $"The rate of {flow} must be finite and not negative.");
        }
    }
}
