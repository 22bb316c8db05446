using SwanOrleans.Model;
using SwanOrleans.Planning.Rules;

namespace SwanOrleans.Planning;

/// <summary>What one allocation knows and may spend, beside its paths and options.</summary>
public sealed record AllocationRequest
{
    /// <summary>The plan before, between sites. Its tunnels and splits are kept where they are as good as new ones.</summary>
    public Plan? Previous { get; init; }

    /// <summary>True for a route of the site view that the plan must not list.</summary>
    public Func<Route, bool>? IsForbidden { get; init; }

    /// <summary>What tunnels and flows take of the rule tables.</summary>
    public RuleCosts Costs { get; init; } = new();

    /// <summary>If given, the plan must also fit the tables beside all that they hold now.</summary>
    public InstalledRules? Installed { get; init; }

    /// <summary>Asks for the best plan so far, which is feasible but may be less fair.</summary>
    public CancellationToken Hurry { get; init; }

    /// <summary>Told, from any thread, the fraction of the allocation that is done.</summary>
    public IProgress<double>? Progress { get; init; }
}
