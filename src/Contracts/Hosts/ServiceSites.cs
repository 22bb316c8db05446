using System.Text.Json.Serialization;

namespace SwanOrleans.Contracts;

/// <summary>What a host must know to sort a service's packets before it has asked for anything.</summary>
/// <param name="Dscp">The mark of the service's class.</param>
public sealed record ServiceSites(int Dscp, ImmutableArray<SiteAddresses> Sites)
{
    /// <summary>The controller is in shadow mode, so a host that waited for a grant would wait for ever.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Shadow { get; init; }
}

/// <param name="Prefixes">IPv4 ranges, such as <c>10.1.0.0/16</c>.</param>
public sealed record SiteAddresses(string Name, ImmutableArray<string> Prefixes);
