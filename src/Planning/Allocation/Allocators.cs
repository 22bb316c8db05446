using SwanOrleans.Planning.Allocation.Fast;
using SwanOrleans.Planning.Allocation.Linear;

namespace SwanOrleans.Planning.Allocation;

/// <summary>The allocators, by the names that users choose them by.</summary>
internal static class Allocators
{
    public const string Default = "fast";

    private static readonly OrderedDictionary<string, Func<PlanningOptions, IAllocator>> ByName = new()
    {
        ["fast"] = _ => new FastAllocator(),
        ["exact"] = _ => new ExactAllocator(),
        ["swan"] = options => new SwanAllocator(options.Alpha, options.UnitMbps),
        ["throughput"] = _ => new ThroughputAllocator(),
    };

    public static ImmutableArray<string> Names { get; } = [.. ByName.Keys];

    public static IAllocator Create(PlanningOptions options) => ByName[options.Allocator](options);
}
