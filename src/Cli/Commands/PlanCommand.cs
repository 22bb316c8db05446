using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var networkFile = new Argument<string>("network") { Description = "A network file, in YAML or JSON." };
        var demandsFile = new Argument<string>("demands") { Description = "A CSV file of demands." };
        var planning = new AllocationOptions();
        var (scale, mix, json, all) = (SharedOptions.Scale(), SharedOptions.Mix(), SharedOptions.Json(), SharedOptions.All());
        var at = SharedOptions.Parsed<DateTimeOffset>(
            "--at",
            "Plan for the demands in force at this time. [default: the first]",
            "the year first, such as 2024-03-01T14:30Z",
            text => Timestamps.TryParse(text, out var time) ? time : null);
        var fail = new Option<string[]>("--fail") { Description = "Plan without this site, switch or link ('a>b'). May be repeated." };
        var from = new Option<string>("--from")
        {
            Description = "Start from this plan, and keep its tunnels and splits where they are as good as new ones.",
            HelpName = "PLAN",
        };
        var budget = SharedOptions.Duration("--budget", "Stop allocating after this long, with a plan that may be less fair.");

        var command = new Command("plan", "Decide how much each flow may send, and by which tunnels.") { networkFile, demandsFile };
        planning.AddTo(command);
        Array.ForEach<Option>([scale, mix, at, fail, from, budget, all, json], command.Add);
        command.SetAction(parsed =>
        {
            var options = planning.Read(parsed);
            using var run = new PlanRun(terminal, options);
            var network = terminal.LoadNetwork(parsed.GetRequiredValue(networkFile));
            var demandsPath = parsed.GetRequiredValue(demandsFile);
            var intervals = terminal.LoadDemands(demandsPath, network, parsed.GetValue(mix), parsed.GetValue(scale));
            var interval = Select(intervals, parsed.GetOptional(at), terminal);
            var sites = SiteView.Of(Without(network, parsed.GetValue(fail) ?? []));
            var previous = parsed.GetValue(from) is { } path ? LoadPrevious(path, network, terminal) : null;
            var plan = run.Make(sites, Flow.Aggregate(interval.Demands), previous, parsed.GetOptional(budget));
            var limits = new SafetyLimits { Scratch = options.Scratch, Rules = options.Rules, RulesOf = sites.RulesOf };
            if (!terminal.Passes(PlanVerifier.Check(plan, limits), "plan"))
            {
                return ExitCode.No;
            }

            BurstReport.Warn(terminal, plan, parsed.GetValue(mix) is not null);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(stream => PlanFile.Write(plan, stream));
            }
            else
            {
                PlanReport.Write(terminal, plan, interval.Time, parsed.GetValue(all));
            }

            return ExitCode.Success;
        });
        return command;
    }

    private static Plan LoadPrevious(string path, Network network, Terminal terminal)
    {
        var previous = InputFiles.LoadPlan(path);
        if (!previous.Flows.IsEmpty && previous.Flows.All(planned => network.FindSite(planned.Flow.Source) is null))
        {
            terminal.Warn($"{path}: none of its flows starts at a site of this network, so nothing of it is kept");
        }

        return previous;
    }

    private static DemandInterval Select(ImmutableArray<DemandInterval> intervals, DateTimeOffset? at, Terminal terminal)
    {
        if (at is not { } time)
        {
            return intervals[0];
        }

        if ((intervals[0].Time, intervals[^1].Time) is not ({ } first, { } last))
        {
            throw new InputException("--at", null, "the demands have no time column; add one, or leave the option out");
        }

        // The last interval is taken to be as long as the one before it.
        var lastLength = intervals.Length > 1 ? last - intervals[^2].Time : TimeSpan.Zero;
        if (time < first || (time > last && time - last >= lastLength))
        {
            var range = $"from {Timestamps.Format(first)} to {Timestamps.Format(last)}";
            throw new InputException("--at", null, $"there are no demands for {Timestamps.Format(time)}; give a time {range}");
        }

        var interval = intervals.Last(candidate => candidate.Time <= time);
        if (interval.Time is { } start && start != time)
        {
            terminal.Warn($"no row has the time {Timestamps.Format(time)}; using the demands of {Timestamps.Format(start)}");
        }

        return interval;
    }

    private static Network Without(Network network, string[] names)
    {
        var remaining = Failures.Apply(network, names, out var unknown);
        var known = network.Sites.Select(site => site.Name)
            .Concat(network.Switches.Select(device => device.Name))
            .Concat(network.Wires.Select(wire => wire.Name));
        return unknown.IsEmpty
            ? remaining
            : throw new InputException([.. unknown.Select(name => new InputFault(
                "--fail",
                null,
                Spelling.Unknown("site, switch or link", name, known, "name one of the network; a link is written 'a>b', in quotes")))]);
    }
}
