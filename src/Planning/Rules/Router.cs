namespace SwanOrleans.Planning.Rules;

/// <summary>
/// Finds a pair the cheapest route, where a full table is dear, and dearer each time that it stays overdrawn. Tunnels that have
/// another way thus leave it to those that have none. This is negotiated congestion (McMurchie and Ebeling, PathFinder, 1995).
/// </summary>
internal sealed class Router(RuleTables tables, Ledger ledger)
{
    // A link of mean latency costs 2: half for its latency, and half for the entry that it takes.
    private const double FullTable = 100;
    private const double NarrowLink = 10;

    private readonly double _meanLatency = tables.Graph.Cost.DefaultIfEmpty(1).Average(cost => (double)cost);
    private readonly double[] _history = new double[tables.Graph.NodeCount];
    private readonly double[] _distance = new double[tables.Graph.NodeCount];
    private readonly int[] _arrival = new int[tables.Graph.NodeCount];
    private readonly PriorityQueue<int, double> _queue = new();

    public void RaisePrices()
    {
        foreach (var budget in ledger.Overdrawn)
        {
            _history[RuleTables.NodeOf(budget)]++;
        }
    }

    public void ForgetPrices() => Array.Clear(_history);

    /// <summary>The route in place of one whose charges have been released. It stays unless another crosses fewer full tables.</summary>
    public Candidate Reroute(Candidate current, double mbps) =>
        Routes(current.Pair, mbps, mustFit: false).MinBy(other => Cost(other, mbps)) is { } best && Toll(best) < Toll(current)
            ? best
            : current;

    /// <summary>The cheapest route that there is room for, or null.</summary>
    public Candidate? Fitting(Pair pair, double mbps) =>
        Routes(pair, mbps, mustFit: true).Where(candidate => ledger.Fits(candidate.Charges)).MinBy(candidate => Cost(candidate, mbps));

    /// <summary>For a pair that no route fits, a budget that stops the one with the fewest full tables.</summary>
    public int Obstacle(Pair pair) =>
        Routes(pair, 0, mustFit: false).Where(candidate => !ledger.Fits(candidate.Charges)).MinBy(Toll)!
            .Charges.First(charge => !ledger.Fits(charge)).Budget;

    private IEnumerable<Candidate> Routes(Pair pair, double mbps, bool mustFit) =>
        Search(pair, mbps, mustFit) is { } found && pair.CandidateFor(tables.RouteOf(pair.Source, found)) is { } candidate
            ? pair.Known.Append(candidate)
            : pair.Known;

    private double Cost(Candidate candidate, double mbps) => candidate.Links.Sum(link => LinkCost(link, mbps)) + Toll(candidate);

    private double LinkCost(int link, double mbps) =>
        1 + (tables.Graph.Cost[link] / _meanLatency) + (tables.Graph.Links[link].CapacityMbps < mbps ? NarrowLink : 0);

    private double Toll(Candidate candidate) => candidate.Charges.Sum(Toll);

    private double Toll(Charge charge)
    {
        var history = _history[RuleTables.NodeOf(charge.Budget)];
        return ledger.Fits(charge) ? history : FullTable * (1 + history);
    }

    /// <summary>Dijkstra's search. It takes a tunnel to be new and to need one label a node; the route's true charges decide.</summary>
    private int[]? Search(Pair pair, double mbps, bool mustFit)
    {
        var graph = tables.Graph;
        Array.Fill(_distance, double.PositiveInfinity);
        _queue.Clear();
        _queue.Enqueue(pair.Entry, _distance[pair.Entry] = 0);
        while (_queue.TryDequeue(out var node, out var distance) && node != pair.Destination)
        {
            var mayLeave = node == pair.Entry || graph.MayCross(node, pair.Destination);
            foreach (var link in distance == _distance[node] && mayLeave ? graph.Leaving[node] : [])
            {
                var next = graph.To[link];
                var planned = new Charge(RuleTables.PlanBudgetOf(next), tables.PerLabel);
                var added = new Charge(RuleTables.AddedBudgetOf(next), tables.PerLabel);
                var total = distance + LinkCost(link, mbps) + Math.Max(Toll(planned), Toll(added));
                if (total < _distance[next] && (!mustFit || (ledger.Fits(planned) && ledger.Fits(added))))
                {
                    (_distance[next], _arrival[next]) = (total, link);
                    _queue.Enqueue(next, total);
                }
            }
        }

        if (double.IsInfinity(_distance[pair.Destination]))
        {
            return null;
        }

        var path = new Stack<int>();
        for (var node = pair.Destination; node != pair.Entry; node = graph.From[_arrival[node]])
        {
            path.Push(_arrival[node]);
        }

        return [.. path];
    }
}
