using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>SWAN 6.3: how far background flows are from their max-min fair rates, when they ask for half as much again as fits.</summary>
internal sealed class FairnessStudy : IStudy
{
    private const int UsualIntervals = 6;
    private const double Oversubscription = 1.5;
    private const double FarPercent = 5;

    public string Name => "fairness";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        var timeline = Timeline.Of(scenario);
        Step[] busy = [.. timeline.Steps.Where(step =>
            timeline.Flows.Where((flow, at) => flow.Class == TrafficClass.Background && step.DemandMbps[at] > 0).Any())];
        if (busy.Length == 0)
        {
            throw new ScenarioException("Fairness is measured on background traffic, and there is none; give some, as by --mix 15/25/60.");
        }

        var count = Math.Min(busy.Length, scenario.Trials ?? UsualIntervals);
        Contender[] contenders = [Contender.Swan(scenario, cancellationToken), Contender.MplsTe()];
        var counter = new StepCounter(count * contenders.Length, progress, cancellationToken);
        var samples = SideBySide.Map([.. Enumerable.Range(0, count)], scenario.Threads, sample =>
        {
            var alone = timeline.Only(busy[(int)((sample + 0.5) * busy.Length / count)]);
            var optimum = Optimum.Of(alone, cancellationToken);
            return Array.ConvertAll(contenders, contender =>
            {
                var admission = Admission.Find(contender, alone, optimum, cancellationToken.ThrowIfCancellationRequested);
                var shares = PercentsOfFairRate(scenario.Planning, alone, admission, cancellationToken);
                counter.Step();
                return shares;
            });
        });

        var sets = contenders.Select((contender, at) => (contender.Name, Percents: samples.SelectMany(sample => sample[at]))).ToArray();
        var (swan, mpls) = (Far(sets[0].Percents), Far(sets[1].Percents));
        var finding = $"When background traffic asks for 50% more than a method admits, {swan} of its flows are over 5% from their "
            + $"max-min fair rates under SWAN, and {mpls} under MPLS TE.";
        var figure =
            Figure.Distribution("shares", "Background flows against their fair rates", new("rate / fair rate", "%"), "flows", sets);
        var study = new Study(Name, "How fairly the network is shared", finding, [figure])
        {
            Headlines = [new("Flows over 5% from fair, SWAN", "4%", swan), new("Flows over 5% from fair, MPLS TE", "20%", mpls)],
        };
        var note = $"Fairness is measured on {count} evenly spaced intervals of the series, each taken as steady. Fair rates are the exact "
            + $"allocator's, on {scenario.Planning.Paths} paths a pair and with no rule limit.";
        return new(study.Title, finding, [study]) { Notes = [.. Assumptions.Of(scenario, timeline), note] };
    }

    private static string Far(IEnumerable<double> percents) =>
        $"{percents.Average(percent => Math.Abs(percent - 100) > FarPercent ? 100.0 : 0):0.0}%";

    private static double[] PercentsOfFairRate(
        PlanningOptions options, Timeline alone, Admission admission, CancellationToken cancellationToken)
    {
        if (admission.Scale == 0)
        {
            throw new ScenarioException($"{admission.Contender.Name} admits these demands at no scale; give the switches more rules.");
        }

        var step = alone.Steps[0];
        Flow[] flows = [.. alone.Flows.Select((flow, at) => flow with
        {
            DemandMbps = step.DemandMbps[at] * admission.Scale * (flow.Class == TrafficClass.Background ? Oversubscription : 1),
        })];
        var crowded = alone.Only(step with { DemandMbps = Array.ConvertAll(flows, flow => flow.DemandMbps) });
        var outcome = admission.Tuning.Play(crowded, 1);

        var (planner, exact) = (new Planner { Threads = 1 }, options with { Allocator = "exact", Rules = int.MaxValue, Bursts = null });
        var fair = planner.Allocate(planner.FindPaths(step.Topology.View, flows, exact, cancellationToken), exact, cancellationToken);
        return
        [
            .. fair.Flows.Index().Where(planned => planned.Item is { Flow.Class: TrafficClass.Background, RateMbps: > 0 })
                .Select(planned => 100 * outcome.CarriedMegabits[planned.Index] / crowded.Seconds / planned.Item.RateMbps),
        ];
    }
}
