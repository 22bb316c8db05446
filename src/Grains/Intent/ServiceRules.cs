using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

/// <summary>What a service must be like.</summary>
public static class ServiceRules
{
    private const double LeastWeight = 1e-6;
    private const double GreatestWeight = 1e6;

    public static string[] Keys => ["name", "class", "weight", "prefixes"];

    public static IEnumerable<string> Faults(Service service)
    {
        foreach (var fault in Names.Faults("service", service.Name).Concat(ServicePrefixes.Faults(service)))
        {
            yield return fault;
        }

        if (service.Weight is not (>= LeastWeight and <= GreatestWeight))
        {
            yield return $"The weight {service.Weight} is out of range. Give one from {LeastWeight:0.######} to {GreatestWeight:0}.";
        }
    }
}
