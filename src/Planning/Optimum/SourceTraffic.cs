using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Optimum;

/// <summary>All traffic from one site, as a variable for each link. It may take any paths, and needs no list of them.</summary>
internal sealed class SourceTraffic
{
    /// <summary>As a part of what carried traffic is worth. It keeps traffic off loops, and is too small to be worth losing any.</summary>
    private const double CostOfHop = 1e-4;

    private readonly LinearProgram _program;
    private readonly Dictionary<string, int> _balances = [];

    /// <param name="linkRows">The row of each link's load.</param>
    public SourceTraffic(LinearProgram program, SiteView view, int[] linkRows, string source)
    {
        _program = program;
        foreach (var (index, link) in view.Links.Index())
        {
            var crossesSite = link.From != source && view.Network.FindSite(link.From) is not null && view.IsExpanded(link.From);
            if (link.CapacityMbps == 0 || link.To == source || link.From == link.To || crossesSite)
            {
                continue;
            }

            var hop = program.AddVariable(objective: -CostOfHop);
            program.SetCoefficient(linkRows[index], hop, 1);
            program.SetCoefficient(BalanceAt(link.To), hop, 1);
            if (link.From != source)
            {
                program.SetCoefficient(BalanceAt(link.From), hop, -1);
            }
        }
    }

    /// <summary>The row, held at 0, of what arrives at a node less what leaves it.</summary>
    public int BalanceAt(string node) => _balances.TryGetValue(node, out var row) ? row : _balances[node] = _program.AddRow(0, 0);
}
