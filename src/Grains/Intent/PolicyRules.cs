using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Grains.Intent;

/// <summary>What a policy may say, and what it means to the planners.</summary>
public static class PolicyRules
{
    public static string[] Keys => ["method", "steps", "maxLoad", "allocator", "paths", "scratch", "bursts", "burstPenalty"];

    /// <summary>Makes a policy from its <see cref="Keys"/>. One for which a getter gives null has its default.</summary>
    public static Policy Read(Func<string, string?> text, Func<string, int?> whole, Func<string, double?> number)
    {
        var usual = new Policy();
        return new Policy
        {
            Method = text("method") ?? usual.Method,
            Steps = whole("steps"),
            MaxLoad = number("maxLoad"),
            Allocator = text("allocator") ?? usual.Allocator,
            Paths = whole("paths") ?? usual.Paths,
            Scratch = number("scratch") ?? usual.Scratch,
            Bursts = number("bursts"),
            BurstPenalty = number("burstPenalty"),
        };
    }

    /// <summary>Every fault of a policy, a sentence each.</summary>
    public static IEnumerable<string> Faults(Policy policy)
    {
        (bool Holds, string Fault)[] rules =
        [
            (UpdatePlanner.Methods.Contains(policy.Method),
                $"The method is {Printable.Quote(policy.Method)}; choose one of: {string.Join(", ", UpdatePlanner.Methods)}."),
            (policy.Steps is null or (>= 1 and <= UpdateOptions.MostSteps),
                $"The number of steps is {policy.Steps}; it must be from 1 to {UpdateOptions.MostSteps}."),
            (policy.Steps is null || policy.Method != Policy.Dynamic, $"The method {Policy.Dynamic} has no steps. Leave them out."),
            (policy.MaxLoad is null or (>= 1 and < double.PositiveInfinity),
                $"The highest load is {policy.MaxLoad}; it must be finite and at least 1, since a plan may fill a link."),
            (policy.MaxLoad is null || policy.Method == UpdateMethods.Bounded,
                $"Only the method {UpdateMethods.Bounded} takes a highest load. Leave it out."),
            (policy.BurstPenalty is null || policy.Bursts is not null, "A burst penalty needs a number of bursts. Give both, or neither."),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Fault).Concat(policy.ForPlanning().Validate());
    }

    public static PlanningOptions ForPlanning(this Policy policy) => new()
    {
        Allocator = policy.Allocator,
        Paths = policy.Paths,
        Scratch = policy.Scratch,
        Bursts = policy.Bursts,
        BurstPenalty = policy.BurstPenalty ?? new PlanningOptions().BurstPenalty,
    };

    /// <summary>The highest load / capacity while traffic moves, if the policy sets one.</summary>
    internal static double? Bound(this Policy policy) => policy.Method == UpdateMethods.Bounded ? policy.MaxLoad ?? 1 : null;

    internal static UpdateOptions ForUpdates(this Policy policy) =>
        new() { Method = policy.Method, Steps = policy.Steps, MaxLoad = policy.MaxLoad, Scratch = policy.Scratch };
}
