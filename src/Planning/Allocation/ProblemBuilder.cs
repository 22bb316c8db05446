using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Stability;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Lays out one class's flows, with the paths that are open to them and the rates that those had before.</summary>
internal sealed class ProblemBuilder(PreviousTunnels previous, RouteBook routes, double[] capacityMbps)
{
    private readonly PathSet _paths = previous.Paths;
    private bool _anyLinkIsFull;

    public ClassProblem Build(ReadOnlySpan<ClassMember> members, CancellationToken cancellationToken)
    {
        var latencies = new double[capacityMbps.Length];
        for (var link = 0; link < latencies.Length; link++)
        {
            latencies[link] = _paths.View.Links[link].LatencyMs;
            _anyLinkIsFull |= capacityMbps[link] == 0 && _paths.View.Links[link].CapacityMbps > 0;
        }

        var parts = members.IsEmpty ? 0 : members[^1].End;
        var (demands, weights, firstCandidate) = (new double[parts], new double[parts], new int[parts + 1]);
        var (candidates, count) = (new int[MostCandidates(members)], 0);
        foreach (var member in members)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var flow = _paths.Flows[member.Flow];
            for (var offset = 0; offset < member.Parts; offset++)
            {
                for (var (path, end) = _paths.PathsOf(member.Flow, offset); path < end; path++)
                {
                    if (IsOpen(path, flow.Source))
                    {
                        candidates[count++] = path;
                    }
                }

                foreach (var old in previous.Of(member.Flow))
                {
                    if (old.Part == offset && previous.IsExtra(old.Path) && IsOpen(old.Path, flow.Source))
                    {
                        candidates[count++] = old.Path;
                    }
                }

                var part = member.First + offset;
                (demands[part], weights[part]) = (flow.DemandMbps / member.Parts, flow.Weight / member.Parts);
                firstCandidate[part + 1] = count;
            }
        }

        Array.Resize(ref candidates, count);
        var problem = new ClassProblem(capacityMbps, latencies, demands, weights, firstCandidate, candidates, _paths.Table);
        return previous.Count == 0 ? problem : problem with { StartMbps = StartRates(members, problem) };
    }

    private int MostCandidates(ReadOnlySpan<ClassMember> members)
    {
        var count = 0;
        foreach (var member in members)
        {
            for (var offset = 0; offset < member.Parts; offset++)
            {
                var (first, end) = _paths.PathsOf(member.Flow, offset);
                count += end - first;
            }

            foreach (var old in previous.Of(member.Flow))
            {
                count += previous.IsExtra(old.Path) ? 1 : 0;
            }
        }

        return count;
    }

    private double[]? StartRates(ReadOnlySpan<ClassMember> members, ClassProblem problem)
    {
        double[]? rates = null;
        foreach (var member in members)
        {
            foreach (var old in previous.Of(member.Flow))
            {
                for (var (candidate, end) = problem.CandidatesOf(member.First + old.Part); candidate < end; candidate++)
                {
                    if (problem.PathOfCandidate[candidate] == old.Path)
                    {
                        (rates ??= new double[problem.CandidateCount])[candidate] = old.Tunnel.RateMbps;
                        routes.Remember(old.Path, old.Tunnel.Route);
                        break;
                    }
                }
            }
        }

        return rates;
    }

    private bool IsOpen(int path, string sourceSite)
    {
        foreach (var link in _anyLinkIsFull ? _paths.Table.LinksOf(path) : [])
        {
            if (capacityMbps[link] == 0)
            {
                return false;
            }
        }

        return routes.IsAllowed(path, sourceSite);
    }
}
