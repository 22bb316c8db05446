using SwanOrleans.Planning;
using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>SWAN 6.2: for each method, the highest scale at which 99.9% of the demand is carried.</summary>
internal sealed class CapacityStudy : IStudy
{
    private const int UsualTrials = 5;
    private const double FarBelow = 0.92;

    public string Name => Simulator.UsualStudy;

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        var timeline = Timeline.Of(scenario);
        var optimum = Optimum.Of(timeline, cancellationToken);

        // The slow ones start first.
        Contender[] contenders =
        [
            Contender.Swan(scenario, cancellationToken),
            Contender.WithoutRateControl(scenario, cancellationToken),
            Contender.MplsTe(),
            Contender.Ecmp(),
            Contender.IntervalOptimum(cancellationToken),
        ];
        var expectedSteps = UsualTrials * timeline.Steps.Length * contenders.Count(contender => contender.Plans);
        var counter = new StepCounter(expectedSteps, progress, cancellationToken);
        var admissions = SideBySide.Map(contenders, scenario.Threads, contender =>
            Admission.Find(contender, timeline, optimum, contender.Plans ? counter.Step : cancellationToken.ThrowIfCancellationRequested));
        var (swan, routingAlone, mpls, ecmp, myopic) = (admissions[0], admissions[1], admissions[2], admissions[3], admissions[4]);

        var finding = $"The demands could grow to {swan.Scale:G4} times their size under SWAN, {mpls.Scale:G4} under MPLS TE and "
            + $"{ecmp.Scale:G4} under ECMP before 0.1% of the traffic is not carried. No method could pass {optimum.Scale:G4}.";
        var study = new Study(Name, "How much traffic each method admits", finding, [.. CapacityFigures.Of(timeline, optimum, admissions)])
        {
            Headlines =
            [
                new("SWAN, of the optimum of each interval", "98%", Part(swan, myopic.Scale)),
                new("MPLS TE, of the optimum of each interval", "about 60%", Part(mpls, myopic.Scale)),
                new("SWAN against MPLS TE", "over 60% more", Against(swan, mpls)),
                new("SWAN without rate control against MPLS TE", "15 to 20% more", Against(routingAlone, mpls)),
            ],
        };
        var answer = swan.Scale > 0
            ? $"SWAN carries {Beside(mpls)} and {Beside(ecmp)} on this network, "
                + $"which is {Part(swan, optimum.Scale)} of the most that any method could."
            : "SWAN loses over 0.1% of this traffic at any scale; look for rule tables that are too small, or an outage in a short series.";
        var layers = admissions.Where(one => one != myopic).Select(one => new MapLayer(one.Contender.Name, one.Trials[0].LoadsMbps));
        return new("What SWAN gains on this network", answer, [study])
        {
            Methods =
            [
                Figures("optimal", optimum.Scale, null),
                .. admissions.Select(one => Figures(one.Contender.Key, one.Scale, one.Admitted)),
            ],
            Map = new(
                scenario.Network,
                $"Mean load over the series, at {optimum.Scale:G4} times the demands, which is the most that the optimum admits",
                [.. layers, new("Optimum", optimum.LoadsMbps)]),
            Notes = [.. Assumptions.Of(scenario, timeline), .. Caveats(swan, myopic), .. Notes(mpls, ecmp)],
        };

        string Beside(Admission other) =>
            other.Scale == 0 ? $"a demand that {other.Contender.Name} cannot at any scale"
            : IsTie(swan, other) ? $"as much traffic as {other.Contender.Name}"
            : $"{Against(swan, other)} traffic than {other.Contender.Name}";

        MethodFigures Figures(string key, double scale, Outcome? admitted)
        {
            var figures = new Dictionary<string, double>
            {
                ["admissibleScale"] = scale,
                ["admissibleMbps"] = scale * timeline.MeanDemandMbps,
                ["shareOfOptimum"] = scale / optimum.Scale,
            };
            if (admitted is not null)
            {
                figures["meanWaitSeconds"] = admitted.MeanWaitSeconds;
            }

            return new(key, figures);
        }
    }

    private static string Part(Admission one, double scale) => $"{100 * one.Scale / scale:0.0}%";

    private static bool IsTie(Admission one, Admission other) =>
        Math.Abs(one.Scale - other.Scale) <= ScaleSearch.Resolution * Math.Max(one.Scale, other.Scale);

    private static string Against(Admission one, Admission other) =>
        IsTie(one, other) ? "the same"
        : other.Scale == 0 ? $"{other.Contender.Name} admits nothing"
        : $"{100 * Math.Abs((one.Scale / other.Scale) - 1):0.0}% {(one.Scale > other.Scale ? "more" : "less")}";

    private static IEnumerable<string> Caveats(Admission swan, Admission myopic)
    {
        if (swan.Scale < FarBelow * myopic.Scale)
        {
            yield return "SWAN is far below the optimum. It may admit more with more --paths or --rules, if all of a pair's paths cross "
                + "one full link, or with less --scratch, if little traffic is background.";
        }

        // A series that ends just after a peak gives it no time to drain, and the result then says little of the rest.
        if (swan.Admitted is not { Steps: [.., _, var last] steps } admitted
            || last.WaitingMegabits < admitted.OfferedMegabits * ScaleSearch.TolerableLoss / 2)
        {
            yield break;
        }

        var backlogSeconds = steps.Reverse().TakeWhile(step => step.WaitingMegabits > last.WaitingMegabits / 10)
            .Sum(step => step.Step.Seconds);
        if (backlogSeconds < steps.Sum(step => step.Step.Seconds) / 10)
        {
            yield return $"SWAN's limit is set by a backlog that builds in the last {backlogSeconds / 60:N0} minutes, and has no time to "
                + "drain. A longer series, or --run-out, would give it that time.";
        }
    }

    private static string[] Notes(Admission mpls, Admission ecmp) =>
    [
        "The optimum knows the whole series, and has no limit on paths, rules or update time. It is an upper bound on every method. "
            + "The optimum of each interval is the paper's: it carries all that it can at each moment, and does not look ahead.",
        "MPLS TE has priorities, CSPF, re-optimization and auto-bandwidth from the last 15 minutes. "
            + $"It did best with {mpls.Tuning.Description}, and ECMP with {ecmp.Tuning.Description}. "
            + "Neither has rule limits, and both reroute in no time.",
        $"Each method's scale was played and found admissible, and one at most {100 * ScaleSearch.Resolution:0.#}% higher was not. "
            + "The paper's figures are from other networks and traffic, which are not public.",
    ];
}
