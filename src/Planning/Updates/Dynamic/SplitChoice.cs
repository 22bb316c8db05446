using SwanOrleans.Planning.Splits;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>How far a flow can move with the room that there is now (Dionysus, Algorithm 3).</summary>
internal sealed class SplitChoice
{
    /// <summary>The least share of a flow that is moved, unless less is left. It bounds the number of moves.</summary>
    public const double SmallestMove = 0.01;

    /// <summary>While more room is on its way, a move is worth an operation if it does this much of what is left.</summary>
    private const double WorthwhileMove = 1.0 / 3;

    private const double Residue = 1e-14;

    /// <summary>After a choice of null: what would let the flow go on. Empty if it waits only for rules.</summary>
    public List<ResourceClaim> Blockers { get; } = [];

    /// <param name="isLastResort">Take the smallest move, and also room that is kept for others.</param>
    /// <returns>The next share of each leg, or null.</returns>
    public double[]? Choose(Mover flow, bool isLastResort)
    {
        Blockers.Clear();
        var (legs, rateMbps) = (flow.Legs, flow.MostMbps);
        var inParts = flow.CanMoveInParts && rateMbps > 0 && !flow.IsBusy && (isLastResort || IsAwaited(flow));
        var next = new double[legs.Length];
        var (left, grown, isWhole) = (0.0, 0.0, true);
        for (var i = 0; i < legs.Length; i++)
        {
            var (leg, wanted) = (legs[i], legs[i].Target - legs[i].Share);
            next[i] = leg.Share;
            if (wanted > 0)
            {
                var growth = leg.IsReady ? Grow(flow, leg, wanted, isLastResort) : 0;
                next[i] = growth == wanted ? leg.Target : leg.Share + growth;
                (left, grown, isWhole) = (left + wanted, grown + growth, isWhole && growth == wanted);
            }
        }

        foreach (var leg in legs)
        {
            Array.ForEach(leg.Gauges, static gauge => gauge.Claimed = 0);
        }

        if (isWhole)
        {
            return Array.ConvertAll(legs, leg => leg.Target);
        }

        var least = inParts ? RoundUp(flow, Math.Max(SmallestMove, isLastResort ? 0 : WorthwhileMove * left)) : left;
        if (inParts && grown >= least - Residue)
        {
            return Shrink(legs, Array.ConvertAll(next, share => RoundDown(flow, share)));
        }

        // So far each blocker has what its leg needs in all. Less will do if it brings the move up to the least.
        for (var i = 0; inParts && i < Blockers.Count; i++)
        {
            var (gauge, amount) = Blockers[i];
            Blockers[i] = new(gauge, Math.Min(amount, Math.Max(0, gauge.RoomFor(flow)) + gauge.Tolerance + ((least - grown) * rateMbps)));
        }

        return null;
    }

    /// <summary>A move in parts costs operations, and is of use only to whoever waits for the room that it leaves.</summary>
    private static bool IsAwaited(Mover flow) => Array.Exists(flow.Legs, leg => leg.Share > leg.Target && Pressure(leg) > 0);

    private static double RoundDown(Mover flow, double share) =>
        flow.Parts is { } parts ? (double)SplitRounding.WholeParts(share, parts) / parts : share;

    private static double RoundUp(Mover flow, double share) => flow.Parts is { } parts ? Math.Ceiling(share * parts) / parts : share;

    private static int Pressure(Leg leg)
    {
        var pressure = 0;
        foreach (var gauge in leg.Gauges)
        {
            pressure += gauge.IsOverloaded ? 1000 : gauge.HoldsUpMoves ? 1 : 0;
        }

        return pressure;
    }

    /// <summary>Claims room for as much of the wanted share as fits, and notes the bottleneck if that is not all.</summary>
    private double Grow(Mover flow, Leg leg, double wanted, bool isLastResort)
    {
        var (wantedMbps, roomMbps, bottleneck) = (wanted * flow.MostMbps, double.MaxValue, (Resource?)null);
        foreach (var gauge in leg.Gauges)
        {
            var mbps = (isLastResort ? gauge.Free : gauge.RoomFor(flow)) - gauge.Claimed;
            (roomMbps, bottleneck) = mbps < roomMbps ? (mbps, gauge) : (roomMbps, bottleneck);
        }

        if (wantedMbps > 0 && roomMbps < wantedMbps)
        {
            Blockers.Add(new(bottleneck!, bottleneck!.Claimed + wantedMbps));

            // Rounded here, so that what counts as progress is what the switch will move.
            wanted = RoundDown(flow, Math.Max(0, roomMbps - bottleneck.Tolerance) / flow.MostMbps);
            wanted = wanted < SmallestMove / 100 ? 0 : wanted;
        }

        foreach (var gauge in leg.Gauges)
        {
            gauge.Claimed += wanted * flow.MostMbps;
        }

        return wanted;
    }

    /// <summary>Takes what some legs have gained off the others, first where the room is needed most.</summary>
    private static double[] Shrink(Leg[] legs, double[] next)
    {
        var excess = next.Sum() - 1;
        foreach (var i in Enumerable.Range(0, legs.Length).Where(i => next[i] > legs[i].Target).OrderByDescending(i => Pressure(legs[i])))
        {
            var taken = Math.Clamp(excess, 0, next[i] - legs[i].Target);
            next[i] = next[i] - taken < legs[i].Target + Residue ? legs[i].Target : next[i] - taken;
            excess -= taken;
        }

        return next;
    }
}
