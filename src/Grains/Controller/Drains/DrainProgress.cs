using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>How far drains have got, by the tables that a round has read. Its plan can only take a verdict of drained away.</summary>
internal sealed class DrainProgress(NetworkView view, TrafficView traffic, RoundPlan round)
{
    /// <summary>Measurements of interactive traffic are no steadier than this.</summary>
    private const double Slack = 0.01;

    private IReadOnlyDictionary<FlowKey, IngressParts> Installed => view.FlowsEntering(view.Sites);

    public DrainStatus Of(Drain drain)
    {
        var (isDrained, reason) = Judge(drain);
        return new(drain.Kind, drain.Name, isDrained ? WireState.Drained : WireState.Draining, reason);
    }

    private (bool IsDrained, string? Reason) Judge(Drain drain)
    {
        if (round.Closure.Refused.TryGetValue(drain, out var refusal))
        {
            return (false, refusal);
        }

        if (view.Unread is { } unread)
        {
            return (false, $"The tables of switch {unread} have never been read.");
        }

        InstalledFlow[] toMove = [.. Installed.Values.SelectMany(flow => flow.Parts).Where(MustMove(drain))];
        if (toMove is not [])
        {
            var silent = toMove.SelectMany(part => view.Sites.IngressSwitches(view.SiteKey(part.Key).Source))
                .FirstOrDefault(name => !view.Reports[name].IsReachable);
            return (false, silent is null ? null : $"Switch {silent} is out of reach, so its site's traffic cannot be moved.");
        }

        return drain.Kind == DrainKind.Link ? (true, null) : JudgeOwnTraffic(drain.Name, view.Network.SiteOf(drain.Name).Name);
    }

    /// <summary>An idle tunnel counts too, since interactive traffic may start at any time. A broken one may lead anywhere.</summary>
    private Func<InstalledFlow, bool> MustMove(Drain drain)
    {
        var closed = drain.WiresIn(view.Network).Select(wire => wire.Name).Where(round.Closure.Wires.Contains).ToHashSet();
        return part => !part.IsWhole || part.Shares.Concat(part.BurstShares).Any(tunnel => tunnel.Route.Links.Any(closed.Contains)
            || (drain.Kind == DrainKind.Switch && tunnel.Route.Links.Skip(1).Any(link => view.Wires[link].From == drain.Name)));
    }

    private (bool IsDrained, string? Reason) JudgeOwnTraffic(string name, string site)
    {
        var busy = traffic.CeilingsMbps.Concat(round.Update.Ends.FinalMbps).Where(flow => flow.Value > 0).Select(flow => flow.Key);
        if (round.Closure.EndsOnly.Contains(name) && busy.Any(flow => flow.Source == site || flow.Destination == site))
        {
            return (false, $"It carries only the traffic from and to {site}, which has no other way.");
        }

        if (round.Closure.Leaving.Contains(name) && busy.Any(flow => flow.Source == site))
        {
            return (false, IsReadyForHandover()
                ? $"It carries only what the routers of {site} hand it, and its siblings have room for that. Take its host port down."
                : null);
        }

        return (true, null);
    }

    private bool IsReadyForHandover()
    {
        var now = round.Update.Ends.Installed(traffic.CeilingsMbps);
        return Handover.Limit(now, view, round.Closure.Leaving, scratch: 0).Flows.Zip(now.Flows)
            .All(flow => flow.First.RateMbps >= flow.Second.RateMbps * (1 - Slack));
    }
}
