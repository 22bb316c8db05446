namespace SwanOrleans.Model;

/// <summary>SWAN's priority classes, highest first.</summary>
public enum TrafficClass
{
    Interactive,
    Elastic,
    Background,
}

/// <summary>How the classes are spelled in files and marked in packets.</summary>
public static class TrafficClasses
{
    public static ImmutableArray<TrafficClass> ByPriority { get; } =
        [TrafficClass.Interactive, TrafficClass.Elastic, TrafficClass.Background];

    public static string Name(this TrafficClass trafficClass) => trafficClass switch
    {
        TrafficClass.Interactive => "interactive",
        TrafficClass.Elastic => "elastic",
        _ => "background",
    };

    /// <summary>EF, AF11 and CS1. A switch takes a packet with any other mark for interactive.</summary>
    public static byte Dscp(this TrafficClass trafficClass) => trafficClass switch
    {
        TrafficClass.Interactive => 46,
        TrafficClass.Elastic => 10,
        _ => 8,
    };

    public static bool TryParse(ReadOnlySpan<char> name, out TrafficClass trafficClass)
    {
        foreach (var candidate in ByPriority)
        {
            if (name.Equals(candidate.Name(), StringComparison.OrdinalIgnoreCase))
            {
                trafficClass = candidate;
                return true;
            }
        }

        trafficClass = default;
        return false;
    }
}
