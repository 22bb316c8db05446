using SwanOrleans.Model;
using SwanOrleans.Planning.Rules;

namespace SwanOrleans.Planning.Analysis;

/// <summary>What a plan leaves of the rule tables.</summary>
internal sealed class TableRoom
{
    private readonly RuleTables _tables;
    private readonly Ledger _ledger;
    private readonly HashSet<Route> _installed;

    private TableRoom(Baseline baseline)
    {
        _tables = new(baseline.Paths, baseline.Options.Rules, baseline.Costs, null);
        _ledger = Ledger.After(baseline.Plan, _tables);
        _installed = [.. baseline.Plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route)];
    }

    /// <summary>Null if no table has a limit.</summary>
    public static TableRoom? Of(Baseline baseline) => RuleTables.AreLimited(baseline.Network, baseline.Options) ? new(baseline) : null;

    public bool HasRoomForTunnel(int node) => _ledger.Fits(new Charge(RuleTables.PlanBudgetOf(node), _tables.PerLabel));

    /// <summary>The switches whose tables have no room to give the flow this tunnel as well.</summary>
    public string[] Barring(PlannedFlow planned, Route route)
    {
        Charge[] charges =
        [
            .. _installed.Contains(route) ? [] : _tables.ChargesOf(route),
            .. planned.Tunnels.IsEmpty ? _tables.ChargesOf(planned.Flow, [_tables.EntryOf(route)]) : [],
        ];
        return
        [
            .. charges.AggregateBy(charge => charge.Budget, 0, (sum, charge) => sum + charge.Entries)
                .Where(needed => !_ledger.Fits(new Charge(needed.Key, needed.Value)))
                .Select(needed => _tables.SwitchOf(needed.Key)).Distinct(),
        ];
    }
}
