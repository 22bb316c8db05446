using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>Step 2, the paths. The rates are held, and flows take turns to move to what costs least in latency and tolls.</summary>
internal sealed class LatencySearch(Routing routing, Tolls tolls, Offers offers, Detour detour, Lookahead lookahead)
{
    private const int SweepsPerRound = 3;
    private const int MostNewtonSteps = 40;

    // As a part of a link's capacity.
    private const double Precision = 1e-8;

    private readonly int[] _unsettled = new int[routing.Order.Length];
    private double _grain;

    /// <summary>Looks for cheaper paths once, and then gives some turns to the flows that have an offer or are split.</summary>
    /// <param name="grain">A second tunnel is not worth its rules if it relieves a link of less than this part of its capacity.</param>
    /// <returns>How far the equilibrium still is, as a part of a link's capacity.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Round(double stiffness, double grain)
    {
        offers.Find(tolls.Stiffen(stiffness), ratio: 1);
        _grain = grain;
        var count = 0;
        foreach (var flow in routing.Order)
        {
            _unsettled[count] = flow;
            count += offers[flow] != Routing.None || routing.IsSplit(flow) ? 1 : 0;
        }

        var worstLink = 0.0;
        for (var sweep = 0; sweep < SweepsPerRound; sweep++)
        {
            for (var index = 0; index < count; index++)
            {
                lookahead.Before(_unsettled.AsSpan(0, count), index);
                var flow = _unsettled[index];
                var (first, offer) = (routing.FirstTunnel(flow), offers[flow]);
                if (offer != Routing.None && routing.Mbps[offer] == 0)
                {
                    MoveTowards(flow, offer);
                }

                if (routing.IsSplit(flow))
                {
                    MoveTowards(flow, routing.HeaviestTunnel(flow));
                }

                offers[flow] = routing.Mbps[first] == 0 ? first : offer;
            }

            worstLink = tolls.MoveTolls();
        }

        return worstLink;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveTowards(int flow, int target)
    {
        for (var tunnel = routing.FirstTunnel(flow); tunnel != Routing.None; tunnel = routing.NextTunnel(tunnel))
        {
            if (tunnel == target)
            {
                continue;
            }

            detour.Between(flow, tunnel, target);
            var mbps = BestMove(-routing.Mbps[target], routing.Mbps[tunnel]);
            if (mbps != 0)
            {
                routing.Move(flow, tunnel, target, mbps);
                foreach (var link in detour.Left)
                {
                    routing.LoadMbps[link] -= mbps;
                }

                foreach (var link in detour.Joined)
                {
                    routing.LoadMbps[link] += mbps;
                }
            }
        }
    }

    // The saving falls piecewise linearly as traffic moves. Newton's method finds its zero, and bisection keeps that from cycling.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestMove(double least, double most)
    {
        var (mbps, low, high) = (0.0, double.NegativeInfinity, double.PositiveInfinity);
        var toleranceMs = Precision * tolls.StiffnessMs;
        var (savingMs, slope) = tolls.Saving(detour, 0);
        for (var step = 0; step < MostNewtonSteps && Math.Abs(savingMs) > toleranceMs; step++)
        {
            if (mbps == (savingMs > 0 ? most : least))
            {
                return mbps;
            }

            (low, high) = savingMs > 0 ? (mbps, high) : (low, mbps);
            mbps = Math.Clamp(mbps + (savingMs / slope), least, most);
            mbps = mbps > low && mbps < high ? mbps : (low + high) / 2;
            (savingMs, slope) = tolls.Saving(detour, mbps);
        }

        // Within the grain, the flow goes wholly one way. Others that must be split anyway make up the difference.
        var nearestEnd = most - mbps < mbps - least ? most : least;
        var grainMs = _grain * tolls.StiffnessMs;
        return Math.Abs(nearestEnd - mbps) * slope <= grainMs && Math.Abs(tolls.Saving(detour, nearestEnd).SavingMs) <= grainMs
            ? nearestEnd
            : mbps;
    }
}
