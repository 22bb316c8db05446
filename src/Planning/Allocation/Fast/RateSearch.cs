using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// Step 1, the rates. Flows take turns to move to their cheaper paths and to buy the rate that the price is worth to them. The
/// equilibrium is alpha-fair, which tends to max-min fair as alpha grows.
/// </summary>
internal sealed class RateSearch(Routing routing, FairPrices prices, Offers offers, Detour detour, Lookahead lookahead)
{
    private const int SweepsPerRound = 3;

    // An offer must be cheaper by this factor, or flows that tie would keep each other busy.
    private const double ClearlyCheaper = 1.01;

    // A flow that has its demand is left alone while its level is this far, as a logarithm, below what its path allows.
    private const double SafeMargin = 0.1;

    // An overload weighs less than a change of rate in the distance, since it is the worst of all links and not a mean.
    private const double WeightOfWorstLink = 0.1;

    private readonly ClassProblem _problem = routing.Problem;
    private readonly int[] _unsettled = new int[routing.Order.Length];
    private double _smallestStep;
    private double _change;

    /// <summary>Looks for cheaper paths once, and gives every flow a turn, and then more turns to those that are not settled.</summary>
    /// <returns>How far the equilibrium still is, as a part of a rate.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Round(double alpha, double tolerance)
    {
        offers.Find(prices.Sharpen(alpha), ClearlyCheaper);
        (_smallestStep, _change) = (tolerance, 0);
        var count = 0;
        for (var index = 0; index < routing.Order.Length; index++)
        {
            lookahead.Before(routing.Order, index);
            var flow = _unsettled[count] = routing.Order[index];
            count += Turn(flow) ? 1 : 0;
        }

        var (worstLink, meanChange) = (prices.MoveLevels(), _change / routing.Order.Length);
        for (var sweep = 1; sweep < SweepsPerRound; sweep++)
        {
            for (var index = 0; index < count; index++)
            {
                lookahead.Before(_unsettled.AsSpan(0, count), index);
                Turn(_unsettled[index]);
            }

            worstLink = prices.MoveLevels();
        }

        return Math.Max(WeightOfWorstLink * worstLink, meanChange);
    }

    // False if the flow is settled: it has one tunnel, no offer, and its demand with a margin.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Turn(int flow)
    {
        var (first, offer) = (routing.FirstTunnel(flow), offers[flow]);
        if (offer != Routing.None && routing.Mbps[offer] == 0)
        {
            for (var tunnel = first; tunnel != Routing.None && tunnel != offer; tunnel = routing.NextTunnel(tunnel))
            {
                Balance(flow, tunnel, offer);
            }

            // Levels swing if traffic cannot come back as fast as it left, so the path just left is the next offer.
            offers[flow] = routing.Mbps[first] == 0 ? first : offer;
        }

        var heaviest = routing.HeaviestTunnel(flow);
        for (var tunnel = routing.FirstTunnel(flow); tunnel != Routing.None; tunnel = routing.NextTunnel(tunnel))
        {
            if (tunnel != heaviest)
            {
                Balance(flow, tunnel, heaviest);
            }
        }

        var unsettled = offer != Routing.None || routing.IsSplit(flow);
        for (var tunnel = routing.FirstTunnel(flow); tunnel != Routing.None; tunnel = routing.NextTunnel(tunnel))
        {
            unsettled |= Buy(flow, tunnel);
        }

        return unsettled;
    }

    // One Newton step towards equal prices, in whichever direction.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(int flow, int from, int to)
    {
        detour.Between(flow, from, to);
        var (left, leftSlope) = prices.Along(detour.Left);
        var (joined, joinedSlope) = prices.Along(detour.Joined);
        if (left <= joined && routing.Mbps[to] == 0)
        {
            return;
        }

        var (logLeft, logJoined) = (Math.Log(left), Math.Log(joined));
        var mbps = (logLeft - logJoined) / (leftSlope + joinedSlope);
        mbps = left > joined
            ? prices.Admit(detour.Joined, Math.Min(mbps, routing.Mbps[from]), logLeft)
            : -prices.Admit(detour.Left, Math.Min(-mbps, routing.Mbps[to]), logJoined);
        if (Math.Abs(mbps) > 0)
        {
            routing.Move(flow, from, to, mbps);
            prices.AddLoad(detour.Left, -mbps);
            prices.AddLoad(detour.Joined, mbps);
        }
    }

    // One Newton step towards the rate that is worth the tunnel's price. False if the flow has its demand, with a margin.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Buy(int flow, int tunnel)
    {
        var links = _problem.LinksOf(tunnel);
        var flowMbps = routing.FlowMbps[flow];
        var (price, slope) = prices.Along(links);
        var logWorth = prices.LogWorth(flowMbps / _problem.Weight[flow]);
        var gap = logWorth - Math.Log(price);
        var mbps = gap / ((prices.Alpha / flowMbps) + slope);
        mbps = gap > 0
            ? Math.Min(mbps, _problem.DemandMbps[flow] - flowMbps)
            : Math.Max(mbps, -Math.Min(routing.Mbps[tunnel], flowMbps / 2));
        if (Math.Abs(mbps) > _smallestStep * flowMbps)
        {
            mbps = mbps > 0 ? prices.Admit(links, mbps, logWorth) : mbps;
            _change += Math.Abs(mbps) / flowMbps;
            routing.Add(flow, tunnel, mbps);
            prices.AddLoad(links, mbps);
            return true;
        }

        return gap < SafeMargin * prices.Alpha;
    }
}
