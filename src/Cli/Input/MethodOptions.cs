using System.CommandLine;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using static SwanOrleans.Planning.Updates.UpdateMethods;

namespace SwanOrleans.Cli.Input;

/// <summary>The options of <c>swan update</c> that choose a method and steer it.</summary>
internal sealed class MethodOptions
{
    private readonly Option<string> _method =
        SharedOptions.Choice("--method", "How to move the traffic.", UpdatePlanner.Methods).WithDefault(new UpdateOptions().Method);

    private readonly Option<double> _scratch = SharedOptions.Scratch();
    private readonly Option<int> _steps =
        SharedOptions.Count("--steps", "The most steps that the update may take.", UpdateOptions.MostSteps);

    private readonly Option<double> _maxLoad = SharedOptions.Number(
        "--max-load",
        "For bounded: the highest load / capacity of any step. [default: 1]",
        "a number above 0, such as 1.2",
        load => load > 0);

    private readonly Option<int> _seed = SharedOptions.Parsed(
        "--seed",
        "For min-congestion and bounded: seeds the placing of unsplittable flows. [default: 0]",
        "a whole number",
        text => int.TryParse(text, out var seed) ? seed : (int?)null);

    private readonly Option<bool> _exact = new("--exact")
    {
        Description = "For min-congestion and bounded: place unsplittable flows by an integer program. For small updates only.",
    };

    private readonly Option<int> _rules = SharedOptions.Count("--rules", "The size of each site's rule table. [default: no limit]");

    private readonly ClockOptions _clock = new();

    private readonly Option<string> _forwarding = SharedOptions
        .Choice("--forwarding", "For dynamic: whether switches follow tunnels, or each splits by weights.", ["tunnels", "wcmp"])
        .WithDefault("tunnels");

    private readonly Option<string> _dot = new("--dot")
    {
        Description = "For dynamic: also write the dependency graph to this file, for Graphviz.",
        HelpName = "FILE",
    };

    private (Option Option, string[] Methods)[] Uses =>
    [
        (_scratch, [Staged, Dynamic]),
        (_steps, [Staged, MinCongestion, Bounded]),
        (_maxLoad, [Bounded]),
        (_seed, [MinCongestion, Bounded]),
        (_exact, [MinCongestion, Bounded]),
        (_rules, [Staged, MinCongestion, Bounded]),
        (_clock.SwitchMs, [Dynamic]),
        (_clock.Slow, [Dynamic]),
        (_forwarding, [Dynamic]),
        (_dot, [Dynamic]),
    ];

    public void AddTo(Command command)
    {
        command.Add(_method);
        foreach (var (option, _) in Uses)
        {
            command.Add(option);
        }
    }

    /// <summary>The size of the tables, if one is given and the method changes tunnels in rounds to keep within it.</summary>
    public int? RulesOfRounds(ParseResult parsed) => parsed.GetRequiredValue(_method) == Dynamic ? null : parsed.GetOptional(_rules);

    /// <summary>Where to write the dependency graph, if that is asked for and the method has one.</summary>
    public string? DotPath(ParseResult parsed) => parsed.GetRequiredValue(_method) == Dynamic ? parsed.GetValue(_dot) : null;

    /// <summary>Warns of each option that is given and that the method ignores.</summary>
    public UpdateOptions Read(ParseResult parsed, Terminal terminal, IEnumerable<Link> links)
    {
        var method = parsed.GetRequiredValue(_method);
        terminal.WarnAll(
            from use in Uses
            where parsed.GetResult(use.Option) is { Implicit: false } && !use.Methods.Contains(method)
            select $"the method {method} ignores {use.Option.Name}, which is for --method {string.Join(" or ", use.Methods)}");
        return new UpdateOptions
        {
            Method = method,
            Scratch = parsed.GetValue(_scratch),
            Steps = parsed.GetOptional(_steps),
            MaxLoad = method == Bounded ? parsed.GetOptional(_maxLoad) ?? 1 : null,
            Seed = parsed.GetValue(_seed),
            Exact = parsed.GetValue(_exact),
            SwitchMs = parsed.GetValue(_clock.SwitchMs),
            SlowSwitches = _clock.SlowSwitches(parsed, links),
            Forwarding = Enum.Parse<Forwarding>(parsed.GetRequiredValue(_forwarding), ignoreCase: true),
        };
    }
}
