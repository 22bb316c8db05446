using SwanOrleans.Model;

namespace SwanOrleans.Planning.Rules;

/// <summary>What is left of each budget of the tables. A budget may be overdrawn for a while.</summary>
internal sealed class Ledger(RuleTables tables)
{
    private readonly int[] _left = [.. tables.Room];

    public IEnumerable<int> Overdrawn => Enumerable.Range(0, _left.Length).Where(budget => _left[budget] < 0);

    /// <summary>The entries by which all budgets together are overdrawn.</summary>
    public long Excess => Overdrawn.Sum(budget => -(long)_left[budget]);

    /// <summary>What a plan leaves.</summary>
    public static Ledger After(Plan plan, RuleTables tables)
    {
        var (ledger, routes) = (new Ledger(tables), new HashSet<Route>());
        foreach (var (flow, _, tunnels) in plan.Flows)
        {
            ledger.Take(tables.ChargesOf(flow, tunnels.Select(tunnel => tables.EntryOf(tunnel.Route)).Distinct()));
            foreach (var tunnel in tunnels.Where(tunnel => routes.Add(tunnel.Route)))
            {
                ledger.Take(tables.ChargesOf(tunnel.Route));
            }
        }

        return ledger;
    }

    public void Take(Charge[] charges) => Array.ForEach(charges, charge => _left[charge.Budget] -= charge.Entries);

    public void Release(Charge[] charges) => Array.ForEach(charges, charge => _left[charge.Budget] += charge.Entries);

    public bool Fits(Charge charge) => charge.Entries <= _left[charge.Budget];

    public bool Fits(Charge[] charges) => Array.TrueForAll(charges, Fits);

    /// <summary>Whether any of these charges, which have been taken, is on an overdrawn budget.</summary>
    public bool Overdraws(Charge[] charges) => Array.Exists(charges, charge => _left[charge.Budget] < 0);
}
