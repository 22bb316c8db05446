using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>The tables that have a limit, as resources whose load counts from zero at the start.</summary>
internal sealed class Tables(ScheduleRequest request)
{
    private readonly Dictionary<string, Resource> _tables =
        request.FreeEntries.ToDictionary(free => free.Key, free => new Resource(free.Key, isTable: true) { Limit = free.Value });

    public IEnumerable<Resource> All => _tables.Values;

    public Claim? At(string switchName, int entries) =>
        entries > 0 && _tables.TryGetValue(switchName, out var table) ? new Claim(table, entries) : null;

    /// <summary>One rule at each of the switches.</summary>
    public Claim[] ForRules(string[] switches) =>
        _tables.Count == 0 ? [] : [.. switches.Select(name => At(name, request.Costs.PerLabel)).OfType<Claim>()];
}
