using SwanOrleans.Model;

namespace SwanOrleans.Cli.Output;

/// <summary>How a flow's tunnels differ between two moments.</summary>
/// <param name="Mbps">What the tunnels <paramref name="Onto"/> gain together.</param>
internal sealed record Shift(double Mbps, string Off, string Onto)
{
    public const double NegligibleMbps = 1e-4;

    public static Shift Between(ImmutableArray<Tunnel> before, ImmutableArray<Tunnel> after)
    {
        var changes = before.Select(tunnel => tunnel with { RateMbps = -tunnel.RateMbps })
            .Concat(after)
            .AggregateBy(tunnel => tunnel.Route, 0.0, (sum, tunnel) => sum + tunnel.RateMbps)
            .Where(change => Math.Abs(change.Value) > NegligibleMbps)
            .ToLookup(change => change.Value > 0);
        return new(changes[true].Sum(change => change.Value), Routes(rising: false), Routes(rising: true));

        string Routes(bool rising) => string.Join("; ", changes[rising].Select(change => change.Key));
    }
}
