using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Policing;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>
/// The last part of a round: meters on the flows that are policed, and burst routes. The plan is safe without either, so what cannot be
/// done is logged and left for the next round.
/// </summary>
/// <param name="probation">How long a switch that has refused something is asked for no further excess.</param>
internal sealed class ExcessControl(
    Conformance conformance, Func<string, INormalRatesGrain> normalRates, TimeSpan probation, TimeProvider time, ILogger logger)
{
    private readonly Dictionary<string, long> _refusedAt = [];
    private HashSet<string> _markingSites = [];
    private HashSet<FlowKey> _leftOut = [];

    /// <param name="view">With the round's normal routes in place.</param>
    /// <param name="traffic">At the round's final rates.</param>
    /// <param name="switches">They have been sent nothing yet.</param>
    /// <returns>The view afterwards.</returns>
    public async Task<NetworkView> ApplyAsync(
        OperatorIntent intent, NetworkView view, TrafficView traffic, RoundPlan round, SwitchQueues switches, CommandStamp stamp)
    {
        // A plan that waits for table room comes before any burst.
        var book = new ExcessBook(view, conformance.Policed.SelectMany(offence => Suspects.Meters(offence, intent, traffic, view))
            .Concat(round.IsInterim ? [] : BurstRoutes.Wanted(round, view))
            .Where(wanted => view.RuleOf(wanted.Part)?.Excess is not null || !HasRefused(wanted.Part.Source)));
        if (book.LeftOut.Except(_leftOut).ToList() is [var first, ..] fresh)
        {
            logger.ExcessLeftOut(fresh.Count, first);
        }

        _leftOut = [.. book.LeftOut];
        await new ExcessUpdate(view, switches).RunAsync([.. book.Changes]).WaitAsync(switches.Cancellation);
        foreach (var (name, ack) in switches.Failures)
        {
            _refusedAt[name] = time.GetTimestamp();
            logger.ExcessRefused(name, ack.Error);
        }

        var after = view.With(switches.Tables);
        TellHosts(round.Plan, after, intent.Policy.Bursts is null ? [] : view.Network.Sites.Select(site => site.Name), stamp);
        return after;
    }

    private bool HasRefused(string name) => _refusedAt.TryGetValue(name, out var at) && time.GetElapsedTime(at) < probation;

    /// <summary>Nothing waits for the answers, since each round says it all again. A mark that no switch heeds does no harm.</summary>
    private void TellHosts(Plan plan, NetworkView view, IEnumerable<string> sites, CommandStamp stamp)
    {
        var marked = BurstRoutes.MarkedByHosts(plan, view)
            .ToLookup(flow => flow.Key.Source, flow => new DestinationRate(flow.Key.Destination, flow.Value));
        foreach (var site in _markingSites.Union(sites))
        {
            normalRates(site).SetRates(stamp, [.. marked[site]]).Ignore();
        }

        _markingSites = [.. marked.Select(site => site.Key)];
    }
}
