using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Shadow;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>Rounds on imagined switches, so that many more cases can be tried than the live tests have time for.</summary>
/// <param name="order">Chooses which of the operations under way happens next.</param>
internal sealed class RoundRig(Network network, ImmutableArray<Share> shares, Random order)
{
    private const string Silo = "silo";

    private readonly Dictionary<string, ImaginedSwitch> _switches =
        network.Switches.ToDictionary(device => device.Name, device => new ImaginedSwitch(device.Name));

    private Plan? _previous;
    private bool _hasInheritedSplits = true;

    /// <summary>With the rates of the last round as their ceilings.</summary>
    public ImmutableArray<Share> Shares { get; private set; } = shares;

    public Policy Policy { get; init; } = new();

    /// <summary>Sees the network, and what each flow may be sending, at the start of an update and after each change.</summary>
    public Action<RoundUpdate, NetworkView, IReadOnlyDictionary<FlowKey, double>>? Watcher { get; set; }

    private NetworkView View => new(network, _switches.Values.Select(device => device.Read(network, new HashSet<string> { Silo })));

    public void LoseController() => (_previous, _hasInheritedSplits) = (null, true);

    /// <summary>Fails a cable in both directions. It must be the only one that is down.</summary>
    public void Cut(Wire wire)
    {
        _switches[wire.From].Hear(Silo, [wire.FromPort]);
        _switches[wire.To].Hear(Silo, [wire.ToPort]);
    }

    /// <param name="demandsMbps">One for each of <see cref="Shares"/>.</param>
    /// <returns>How many changes the switches were sent.</returns>
    public int Round(IEnumerable<double> demandsMbps)
    {
        var traffic = new TrafficView([.. Shares.Zip(demandsMbps, (share, mbps) => share with { DemandMbps = mbps })]);
        var round = new RoundPlanner(View, traffic, Policy, Closure.None) { Previous = _previous, HasInheritedSplits = _hasInheritedSplits }
            .Plan(new Planner { Threads = 1 }, TimeProvider.System, TestContext.Current.CancellationToken);
        var changes = Update(round);
        (Shares, _previous) = (traffic.At(round.FinalMbps).Shares, round.Allocated.Plan);
        _hasInheritedSplits &= round.KeepsSplits;
        return changes;
    }

    private int Update(RoundPlan round)
    {
        var (update, underWay, changes) = (round.Update, new List<Operation>(), 0);
        var ratesMbps = update.Ends.StartMbps.ToDictionary();
        Watcher?.Invoke(update, View, ratesMbps);
        for (Start(); underWay.Count > 0; Start())
        {
            var operation = underWay[order.Next(underWay.Count)];
            if (operation is SetRate rate)
            {
                ratesMbps[rate.Flow.Key] = rate.RateMbps;
                Watcher?.Invoke(update, View, ratesMbps);
            }
            else if (round.Book.Translate(operation) is { } change)
            {
                _switches[operation.Switch].Apply(network, change);
                changes++;
                Watcher?.Invoke(update, View, ratesMbps);
            }

            underWay.Remove(operation);
            update.Gate.Confirm(operation);
            update.Schedule.Finish(operation);
        }

        Assert.True(update.Schedule.IsFinished);
        return changes;

        void Start()
        {
            foreach (var operation in update.Schedule.Start())
            {
                update.Gate.Pass(operation);
                underWay.Add(operation);
            }
        }
    }
}
