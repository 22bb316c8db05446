namespace SwanOrleans.Planning.Verification;

/// <summary>What a verifier found. Both peaks are load / capacity, over the links that have any capacity.</summary>
/// <param name="Faults">Every fault, each as a sentence.</param>
/// <param name="ProtectedPeakLoad">The peak of interactive and elastic traffic together.</param>
public sealed record Verdict(ImmutableArray<string> Faults, double PeakLoad, double ProtectedPeakLoad)
{
    public bool IsSafe => Faults.IsEmpty;
}
