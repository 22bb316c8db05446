using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>Auto-bandwidth (SWAN 6.2): a flow is expected to send the most that it offered in any step of the last 15 minutes.</summary>
internal sealed class RecentDemand
{
    private const double WindowSeconds = 900;

    private readonly Queue<(double EndSeconds, double[] Mbps)> _seen = new();

    /// <summary>The estimate for a step, from those before it. The first step is taken to be like its past.</summary>
    public double[] Next(Step step, Offer offer)
    {
        while (_seen.Count > 1 && _seen.Peek().EndSeconds <= step.StartSeconds - WindowSeconds)
        {
            _seen.Dequeue();
        }

        // A backlog shows as demand, or no room would ever be sought for it. Counted whole in each step, it would swamp all the rest.
        var offeredMbps = offer.ToClearIn(WindowSeconds);
        var estimateMbps = _seen.Count == 0
            ? offeredMbps
            : _seen.Select(seen => seen.Mbps).Aggregate((most, mbps) => [.. most.Zip(mbps, Math.Max)]);
        _seen.Enqueue((step.StartSeconds + step.Seconds, offeredMbps));
        return estimateMbps;
    }
}
