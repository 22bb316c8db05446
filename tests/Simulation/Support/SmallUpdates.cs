using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies;

namespace SwanOrleans.Simulation.Tests.Support;

/// <summary>Updates small enough to work out by hand. A path is a string with a letter for each switch.</summary>
internal static class SmallUpdates
{
    /// <summary>The congestion-minimizing update paper, Figure 1.</summary>
    public static PlanChange ThreeFlows { get; } = Moves(_ => 1000, (200, "afe", "abe"), (1000, "abe", "afe"), (800, "cde", "cbe"));

    /// <summary>SWAN, Figure 4: two flows trade places on links of 1,500 Mbps.</summary>
    public static PlanChange Swap(double rateMbps) =>
        Moves(link => link is "p>q" or "u>v" ? 1500 : 10_000, (rateMbps, "auvx", "apqx"), (rateMbps, "bpqy", "buvy"));

    public static Route Via(string path) => new([.. path.Zip(path[1..], (from, to) => $"{from}>{to}")]);

    public static PlanChange Moves(Func<string, double> capacityMbps, params (double Mbps, string Old, string New)[] flows)
    {
        var names = flows.SelectMany(flow => Via(flow.Old).Links.Concat(Via(flow.New).Links)).Distinct();
        ImmutableArray<Link> links = [.. names.Select(name => new Link(name, name[..1], name[^1..], capacityMbps(name), 1))];
        return new(
            new(links, [.. flows.Select((flow, i) => On(i, flow.Old, flow.Mbps))]),
            new(links, [.. flows.Select((flow, i) => On(i, flow.New, flow.Mbps))]));

        static PlannedFlow On(int number, string path, double mbps) =>
            new(new($"F{number}", path[..1], path[^1..], TrafficClass.Elastic, mbps), mbps, [new(Via(path), mbps)]);
    }

    /// <summary>With the tunnels of both plans installed throughout, so that only splits take time.</summary>
    public static PlanChange Preinstalled(this PlanChange change)
    {
        return new(Listing(change.From, change.To), Listing(change.To, change.From));

        static Plan Listing(Plan plan, Plan other) => plan with
        {
            Flows = [.. plan.Flows.Zip(other.Flows, (own, idle) => own with { Tunnels = own.Tunnels.AddRange(idle.At(0).Tunnels) })],
        };
    }

    /// <summary>Six sites in a ring with two chords, and the same demand between every pair.</summary>
    public static Scenario Mesh(double demandMbps)
    {
        string[] sites = ["a", "b", "c", "d", "e", "f"];
        string[] links = ["ab", "bc", "cd", "de", "ef", "fa", "ad", "be"];
        var yaml = $"sites: [{string.Join(", ", sites.Select(site => $"{{name: {site}}}"))}]\n"
            + $"links: [{string.Join(", ", links.Select(link => $"{{from: {link[0]}, to: {link[1]}, capacity: 1000}}"))}]";
        var demands = sites.SelectMany(from => sites.Except([from]), (from, to) => new Demand(from, to, TrafficClass.Elastic, demandMbps));
        return new(NetworkFile.Parse(yaml, "mesh.yaml").Network, [new(null, [.. demands])]) { Trials = 2, Planning = new() { Paths = 4 } };
    }

    public static Report Of(this IStudy study, Scenario scenario) =>
        study.Run(scenario, new Progress<double>(), TestContext.Current.CancellationToken);
}
