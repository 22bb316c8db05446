using SwanOrleans.Model;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Fails parts of a network, one at a time, and says what each would cost. docs/whatif.md explains the figures.</summary>
public sealed class WhatIf
{
    /// <summary>The most threads that one call uses. The answer does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told, from any thread, the fraction of the failures that have been tried.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <param name="names">What is to fail in turn. With none, each cable that is up, each site and each risk group.</param>
    /// <exception cref="ArgumentException">A name stands for nothing in the network.</exception>
    /// <exception cref="Solving.SolverException">No back end could solve a linear program.</exception>
    public WhatIfReport Run(Baseline baseline, IReadOnlyCollection<string> names, CancellationToken cancellationToken)
    {
        var (network, elements) = (baseline.Network, new NetworkElements(baseline.Network));
        NetworkElement[] failing = names.Count > 0 ? [.. names.Distinct().Select(Find)] :
        [
            .. elements.Cables().Where(cable => cable.Wires.Any(wire => wire.CapacityMbps > 0)),
            .. network.Sites.Select(site => Find(site.Name)),
            .. network.RiskGroups.Select(group => Find(group.Name)),
        ];
        var trial = new FailureTrial(baseline, baseline.Settle(Threads, cancellationToken), cancellationToken);
        var alike = failing.GroupBy(element => element.Wires.ToHashSet(), HashSet<Wire>.CreateSetComparer()).Select(Enumerable.ToArray);
        var worstFirst = Trials.Run(baseline, alike.ToArray(), trial.Run, Threads, Progress, cancellationToken)
            .SelectMany(outcomes => outcomes)
            .OrderByDescending(outcome => Rounded(outcome.LostAfterMbps))
            .ThenByDescending(outcome => Rounded(outcome.LostAtOnceMbps))
            .ThenByDescending(outcome => Rounded(outcome.OwnMbps));
        return new(ClassRates.CarriedBy(baseline.Plan.Flows), [.. worstFirst]);

        NetworkElement Find(string name) =>
            elements.Find(name) ?? throw new ArgumentException($"The network has nothing named {name}.", nameof(names));
    }

    // Equal losses must tie, although they were added up in different orders.
    private static float Rounded(ClassRates rates) => (float)rates.Total;
}
