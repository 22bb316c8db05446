using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Rules;

/// <summary>Makes a plan that fits the rule tables: allocate, choose tunnels, and allocate again on those (SWAN 4.2).</summary>
/// <param name="allocate">Allocates without regard to the tables.</param>
internal sealed class RuleFitter(
    PathSet paths,
    PlanningOptions options,
    AllocationRequest request,
    Func<PathSet, AllocationRequest, Plan> allocate,
    CancellationToken cancellationToken)
{
    private RuleTables Tables => field ??= new(paths, options.Rules, request.Costs, request.Installed);

    public Plan Allocate()
    {
        var unlimited = allocate(paths, request);
        if (!RuleTables.AreLimited(paths.View.Network, options) || Ledger.After(unlimited, Tables).Excess == 0)
        {
            return unlimited;
        }

        var claims = new Claims(paths, Tables, unlimited, request.IsForbidden);
        if (request.Previous is not { } previous)
        {
            return Choose(claims, unlimited);
        }

        var kept = Keep(claims, previous, unlimited);
        if (request.Hurry.IsCancellationRequested || PlanComparison.IsAsGood(kept, unlimited))
        {
            return kept;
        }

        // The rival owes nothing to the previous plan. The same demands then bring the same rival, and it cannot win twice.
        var rival = Choose(claims, allocate(paths, request with { Previous = null, Progress = null }));
        return PlanComparison.IsAsGood(kept, rival) ? kept : rival;
    }

    private Plan Choose(Claims claims, Plan unlimited)
    {
        var wishes = claims.Wishes(claim => unlimited.Flows[claim.Index]);
        var choice = new TunnelChoice(Tables, claims.All, wishes, cancellationToken);
        choice.Place(_ => true, request.Hurry);
        choice.AddSpares();
        return AllocateOn(choice, claims, unlimited, unlimited);
    }

    /// <summary>The plan on the previous tunnels. A flow that is new, or has lost one, starts from the unlimited plan's.</summary>
    private Plan Keep(Claims claims, Plan previous, Plan unlimited)
    {
        var earlier = previous.Flows.DistinctBy(planned => planned.Flow.Name).ToDictionary(planned => planned.Flow.Name);
        var wishes = claims.Wishes(claim =>
            earlier.GetValueOrDefault(claim.Flow.Name) is { } planned && claims.CanKeep(claim, planned) ? planned
            : WasUnserved(claim) ? new(claim.Flow, 0, [])
            : unlimited.Flows[claim.Index]);
        var choice = new TunnelChoice(Tables, claims.All, wishes, cancellationToken);

        // Moving tunnels for a flow that they were moved for in vain would change the plan every time.
        choice.Place(claim => !WasUnserved(claim), request.Hurry);
        return AllocateOn(choice, claims, previous, unlimited);

        bool WasUnserved(Claim claim) => earlier.GetValueOrDefault(claim.Flow.Name) is { Tunnels.IsEmpty: true };
    }

    private Plan AllocateOn(TunnelChoice choice, Claims claims, Plan start, Plan unlimited)
    {
        var admitted = claims.All.Where(choice.Placement.IsAdmitted).ToDictionary(claim => claim.Index);
        var table = new PathTable.Builder();
        foreach (var (index, flow) in paths.Flows.Index())
        {
            var entries = paths.View.IsExpanded(flow.Source) ? paths.View.IngressSwitches(flow.Source) : [flow.Source];
            foreach (var entry in entries.Select(Tables.Graph.NodeOf))
            {
                var chosen = (admitted.GetValueOrDefault(index)?.Pairs ?? []).Where(pair => pair.Entry == entry)
                    .SelectMany(choice.Placement.TunnelsOf, (_, held) => held.Candidate.Links);
                foreach (var links in chosen.OrderBy(links => Tables.Graph.CostOf(links)))
                {
                    table.AddPath(links);
                }

                table.EndPair();
            }
        }

        var plan = allocate(paths.WithPathsByPart(table.Build()), request with { Previous = start, IsForbidden = null, Progress = null });
        return plan with
        {
            Flows =
            [
                .. plan.Flows.Select((planned, index) =>
                    admitted.GetValueOrDefault(index)?.Pairs.Length == paths.PartsOf(index)
                        ? planned
                        : planned with { Reason = ReasonOf(index) ?? planned.Reason }),
            ],
        };

        string? ReasonOf(int index) => choice.Reasons.GetValueOrDefault(index) ?? unlimited.Flows[index].Reason;
    }
}
