namespace SwanOrleans.Emulation;

/// <summary>Counts every breach and keeps the first ones, since later ones are mostly their consequences.</summary>
internal sealed class BreachLog
{
    public const int Kept = 1000;

    private const double RelativeTolerance = 1e-6;

    /// <summary>A bit a second: what rounding leaves of rates that were added and taken away again.</summary>
    private const double NoiseMbps = 1e-6;

    public ImmutableList<Breach> Breaches { get; private set; } = [];

    public long Count { get; private set; }

    public static bool Exceeds(double rateMbps, double boundMbps) => rateMbps > (boundMbps * (1 + RelativeTolerance)) + NoiseMbps;

    public void Add(int rule, FormattableString description)
    {
        if (++Count <= Kept)
        {
            Breaches = Breaches.Add(new Breach(rule, FormattableString.Invariant(description)));
        }
    }
}
