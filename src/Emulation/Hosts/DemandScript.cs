using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Hosts;

/// <summary>A series of demands in which every demand belongs to a service, and every service has one class.</summary>
public sealed class DemandScript
{
    /// <summary>Demands without a service go to one named after their class. A service of several classes becomes one a class.</summary>
    public DemandScript(ImmutableArray<DemandInterval> intervals)
    {
        var parts = intervals.SelectMany(interval => interval.Demands)
            .AggregateBy(
                demand => (Name: demand.Service ?? demand.Class.Name(), demand.Class), 0.0, (most, demand) => Math.Max(most, demand.Weight))
            .ToList();
        var classes = parts.CountBy(part => part.Key.Name).ToDictionary();
        var taken = classes.Keys.ToHashSet();
        var services = parts.ToDictionary(
            part => part.Key,
            part => new Service(
                classes[part.Key.Name] == 1 ? part.Key.Name : Unused($"{part.Key.Name}-{part.Key.Class.Name()}"),
                part.Key.Class,
                part.Value));

        Services = [.. services.Values];
        Intervals = ImmutableArray.CreateRange(intervals, interval => interval with
        {
            Demands = ImmutableArray.CreateRange(
                interval.Demands, demand => demand with { Service = services[(demand.Service ?? demand.Class.Name(), demand.Class)].Name }),
        });

        string Unused(string name) => taken.Add(name) ? name : Unused(name + "+");
    }

    public ImmutableArray<Service> Services { get; }

    public ImmutableArray<DemandInterval> Intervals { get; }
}
