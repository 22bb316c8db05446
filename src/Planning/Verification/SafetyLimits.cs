using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>What a plan or an update is held to.</summary>
public sealed record SafetyLimits
{
    /// <summary>The share of each link that a plan keeps free of interactive and elastic traffic: at least 0, and below 1.</summary>
    public double Scratch { get; init; } = 0.1;

    /// <summary>The size of every node's table. A plan may fill 90% of a table, and an update all of it.</summary>
    public int? Rules { get; init; }

    /// <summary>The size of one node's table, or null for no limit. <see cref="Rules"/> overrides it.</summary>
    public Func<string, int?>? RulesOf { get; init; }

    /// <summary>What tunnels and flows take at the nodes of the plan's links. Classes share a tunnel.</summary>
    public RuleCosts Costs { get; init; } = new();

    /// <summary>By node, the entries that are taken when an update starts. If given, all that it adds must fit beside them.</summary>
    public IReadOnlyDictionary<string, int>? Installed { get; init; }

    /// <summary>The bound on load / capacity of an update method that has its own. It replaces both of the usual bounds.</summary>
    public double? MaxLoad { get; init; }

    /// <summary>The site of a node, for plans whose links join switches while flows end at sites.</summary>
    public Func<string, string>? SiteOf { get; init; }

    /// <summary>The highest load / capacity of all traffic during an update.</summary>
    internal double TotalBound => MaxLoad ?? (1 / (1 - Scratch));

    /// <summary>The same for interactive and elastic traffic.</summary>
    internal double ProtectedBound => MaxLoad ?? 1;

    internal int? SizeOf(string node) => Rules ?? RulesOf?.Invoke(node);

    // A limit that is NaN would let every comparison pass.
    internal void ThrowIfInvalid()
    {
        if (Scratch is not (>= 0 and < 1))
        {
            throw new ArgumentException($"Scratch is {Scratch}; it must be at least 0 and below 1.");
        }

        if (Rules < 1)
        {
            throw new ArgumentException($"The rule limit is {Rules}; it must be at least 1.");
        }

        if (MaxLoad is not (null or > 0))
        {
            throw new ArgumentException($"The highest load is {MaxLoad}; it must be above 0.");
        }
    }
}
