using System.CommandLine;
using SwanOrleans.Formats;
using SwanOrleans.Planning;

namespace SwanOrleans.Cli.Input;

/// <summary>The options that say how a plan is made. <see cref="PlanningOptions"/> has their defaults and their ranges.</summary>
internal sealed class AllocationOptions
{
    private static readonly PlanningOptions Defaults = new();

    private readonly Option<string> _allocator =
        SharedOptions.Choice("--allocator", "How a class is shared among its flows.", PlanningOptions.AllocatorNames)
            .WithDefault(Defaults.Allocator);

    private readonly Option<int> _paths =
        SharedOptions.Count("--paths", "How many shortest paths a pair of sites may use.").WithDefault(Defaults.Paths);

    private readonly Option<double> _scratch = SharedOptions.Scratch();

    private readonly Option<double> _alpha = SharedOptions.Number(
        "--alpha",
        "How fast the allocator 'swan' raises its ceiling. Lower is fairer.",
        "a number above 1",
        value => value > 1).WithDefault(Defaults.Alpha);

    private readonly Option<double> _unit = SharedOptions.Rate(
        "--unit",
        "The first ceiling of the allocator 'swan', as a rate. [default: derived from the input]");

    private readonly Option<int> _rules =
        SharedOptions.Count("--rules", "The size of every rule table, of which a plan uses 90%. [default: as the network says]");

    private readonly Option<double> _bursts = SharedOptions.Number(
        "--bursts",
        "Give each flow with a peak a burst route, for the lowest load when this many flows burst together.",
        "a number of flows, 0 or more, such as 2 or 1.5",
        value => value >= 0);

    private readonly Option<double> _burstPenalty = SharedOptions.Number(
        "--burst-penalty",
        $"With --bursts, the factor by which the normal peak load may exceed the lowest possible. [default: {Defaults.BurstPenalty}]",
        "a factor of 1 or more, such as 1.1 for 10% more",
        value => value >= 1);

    public void AddTo(Command command) =>
        Array.ForEach<Option>([_allocator, _paths, _scratch, _rules, _bursts, _burstPenalty, _alpha, _unit], command.Add);

    public PlanningOptions Read(ParseResult parsed)
    {
        var options = new PlanningOptions
        {
            Allocator = parsed.GetRequiredValue(_allocator),
            Paths = parsed.GetValue(_paths),
            Scratch = parsed.GetValue(_scratch),
            Rules = parsed.GetOptional(_rules),
            Alpha = parsed.GetValue(_alpha),
            UnitMbps = parsed.GetOptional(_unit),
            Bursts = parsed.GetOptional(_bursts),
            BurstPenalty = parsed.GetOptional(_burstPenalty) ?? Defaults.BurstPenalty,
        };
        if (options.Bursts is null && parsed.GetOptional(_burstPenalty) is not null)
        {
            throw new InputException("--burst-penalty", null, "it has no meaning without --bursts; add that, or leave this out");
        }

        return options.Validate() is [_, ..] faults
            ? throw new InputException([.. faults.Select(fault => new InputFault("options", null, fault))])
            : options;
    }
}
