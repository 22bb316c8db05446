using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Updates.Tunnels;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Rules;

/// <summary>Traffic against the size of the rule tables, and the stages that a change of tunnels takes (SWAN 6.5, Figure 17).</summary>
internal sealed class RulesStudy : IStudy
{
    private const int UsualTrials = 96;

    // An interval is planned at every table size, so it costs about as much as this many changes of tunnels.
    private const int ChangesAnInterval = 6;
    private const double FullPercent = 99;

    public string Name => "rules";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        var (load, planning, count) = (new FullLoad(scenario, cancellationToken), scenario.Planning, scenario.Intervals.Length);
        var trials = load.Trials(UsualTrials);
        var intervals = count == 1 ? [0] : IntervalSample.Changes(count, ((trials - 1) / ChangesAnInterval) + 1, scenario.Seed);
        var rungs = Climb(scenario, load, intervals, new(scenario.Threads, progress, 0.05, 0.6));
        var size = planning.Rules ?? (Array.Find(rungs, rung => rung.Swan >= FullPercent) ?? rungs[^1]).Rules;
        var stages = new Stint(scenario.Threads, progress, 0.6, 1).Map(IntervalSample.Changes(count, trials, scenario.Seed), interval =>
        {
            var (from, to) = load.Change(interval, planning with { Rules = size });
            var (plans, refusal) = TunnelRounds.Plan(from, to, _ => size, new RuleCosts(), planning.Scratch);
            return refusal is null ? plans.Length : (int?)null;
        });
        return Describe(rungs, size, stages) with
        {
            Notes =
            [
                load.LoadNote,
                $"Rules: traffic is summed over {Words.Count(intervals.Length, "interval")}, and is a part of what "
                    + $"{Words.Count(planning.Paths, "path")} a pair carry without a limit on rules. A tunnel takes a rule at each site "
                    + "that it visits, and all tables have one size. Static paths reach 100% by definition once all those paths fit.",
                "Rules: static paths may fill a table, while SWAN leaves a tenth of it free. Both share their tunnels by the same "
                    + "allocator. Where not even one path a pair fits, static paths have no figure, and SWAN may leave flows out.",
                stages is []
                    ? "Rules: there is one interval, so no tunnels change; a series of demands would show the stages that changes take."
                    : $"Rules: stages are of {Words.Count(stages.Length, "change")}, each to a plan that starts from the one before.",
            ],
        };
    }

    private static Rung[] Climb(Scenario scenario, FullLoad load, int[] intervals, Stint stint)
    {
        var tunnels = new StaticTunnels(load.Paths(scenario.Planning.Paths));
        var unlimited = scenario.Planning with { Rules = FullLoad.AmpleRules };
        var ladder = Array.ConvertAll(tunnels.Ladder(), rules => (
            Rules: rules,
            Swan: unlimited with { Rules = rules },
            Static: tunnels.PathsWithin(rules) is > 0 and var paths ? unlimited with { Paths = paths } : null));
        var jobs = ladder.SelectMany(rung => new[] { rung.Swan, rung.Static }).OfType<PlanningOptions>().Union([unlimited])
            .SelectMany(_ => intervals, (options, interval) => (Options: options, Interval: interval)).ToList();
        var carriedMbps = stint
            .Map(jobs, job => (job.Options, Mbps: FullLoad.CarriedMbps(load.Allocate(load.FlowsOf(job.Interval), job.Options))))
            .AggregateBy(done => done.Options, 0.0, (mbps, done) => mbps + done.Mbps).ToDictionary();
        var wholeMbps = carriedMbps[unlimited] > 0
            ? carriedMbps[unlimited]
            : throw new ScenarioException("The intervals that were sampled have no demand; raise --trials, or change --seed.");
        return Array.ConvertAll(ladder, rung => new Rung(
            rung.Rules,
            100 * carriedMbps[rung.Swan] / wholeMbps,
            rung.Static is null ? double.NaN : 100 * carriedMbps[rung.Static] / wholeMbps,
            rung.Static?.Paths ?? 0));
    }

    private static Report Describe(Rung[] rungs, int size, int?[] stages)
    {
        var swan = Array.Find(rungs, rung => rung.Swan >= FullPercent) ?? rungs[^1];
        var fixedPaths = Array.Find(rungs, rung => rung.Static >= FullPercent) ?? rungs[^1];
        var staticThere = swan.Paths == 0 ? "not even one path a pair fits" : $"{swan.Static:0.0}%";
        var answer = $"SWAN carries {FullPercent}% of the traffic with {Words.Count(swan.Rules, "rule")} a switch, and static shortest "
            + $"paths with {fixedPaths.Rules:N0}, which is {Words.Count(fixedPaths.Paths, "path")} a pair.";
        var finding = $"With {Words.Count(swan.Rules, "rule")}, SWAN carries {swan.Swan:0.0}%; for static paths, {staticThere}.";
        var traffic = new Figure(
            "traffic", "Traffic against table size", FigureKind.Lines, new("rules a switch", "") { IsLogarithmic = true },
            new("traffic carried", "%"), [Line("SWAN", rung => rung.Swan), Line("k shortest paths", rung => rung.Static)]);
        var study = new Study("rules", "Traffic against rule count", finding, [traffic])
        {
            Headlines =
            [
                new("Rules to use the network fully, k shortest paths", "20,000", $"{fixedPaths.Rules:N0}"),
                new("Rules to use the network fully, SWAN", "about a tenth of that",
                    $"{swan.Rules:N0}, or {100.0 * swan.Rules / fixedPaths.Rules:0}% of that"),
            ],
        };
        return new("How many rules the switches need", answer, [stages is [] ? study : WithStages(study, size, stages)]);

        Series Line(string name, Func<Rung, double> percent) => new(name, [.. rungs.Select(rung => new Point(rung.Rules, percent(rung)))]);
    }

    private static Study WithStages(Study study, int size, int?[] stages)
    {
        var quick = $"{100.0 * stages.Count(count => count <= 2) / stages.Length:0}%";
        var rules = Words.Count(size, "rule");
        var figure = Figure.Histogram("stages", "Changes of tunnels by their stages", "stages", "changes", [(rules, stages)]);
        return study with
        {
            Finding = $"{study.Finding} With {rules}, {quick} of the changes of tunnels take one stage or two.",
            Figures = study.Figures.Add(figure),
            Headlines = study.Headlines.Add(new("Changes within two stages", "95%, with 750 rules", $"{quick}, with {rules}")),
        };
    }

    /// <summary>What each method carries with tables of one size, in percent, and how many static paths a pair has.</summary>
    private sealed record Rung(int Rules, double Swan, double Static, int Paths);
}
