using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Optimum;

/// <summary>The cheapest way from one site to every node, when each link has a price.</summary>
internal sealed class PricedTree
{
    // Most links are free, and of two equally cheap ways the one of fewer hops wins.
    private const double PriceOfHop = 1e-11;

    private readonly PathGraph _graph;
    private readonly int _source;
    private readonly double[] _prices;
    private readonly int[] _lastLinks;

    public PricedTree(PathGraph graph, string source, double[] linkPrices)
    {
        (_graph, _source, _prices, _lastLinks) = (graph, graph.NodeOf(source), new double[graph.NodeCount], new int[graph.NodeCount]);
        Array.Fill(_prices, double.PositiveInfinity);
        var frontier = new PriorityQueue<int, double>();
        frontier.Enqueue(_source, _prices[_source] = 0);
        while (frontier.TryDequeue(out var node, out var price))
        {
            foreach (var link in price == _prices[node] && (node == _source || graph.IsTransit(node)) ? graph.Leaving[node] : [])
            {
                var (next, through) = (graph.To[link], price + linkPrices[link] + PriceOfHop);
                if (through < _prices[next])
                {
                    _lastLinks[next] = link;
                    frontier.Enqueue(next, _prices[next] = through);
                }
            }
        }
    }

    /// <summary>Infinite where there is no way.</summary>
    public double PriceTo(string site) => _prices[_graph.NodeOf(site)];

    /// <summary>From the last link to the first.</summary>
    public IEnumerable<int> LinksTo(string site)
    {
        for (var node = _graph.NodeOf(site); node != _source; node = _graph.From[_lastLinks[node]])
        {
            yield return _lastLinks[node];
        }
    }
}
