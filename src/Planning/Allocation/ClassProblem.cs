using System.Runtime.CompilerServices;
using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Allocation;

/// <summary>
/// One class's allocation problem in flat arrays. A <em>candidate</em> is one path of one flow. A flow's candidates have consecutive
/// numbers, shortest first, and cross only links with capacity left. A flow may have none.
/// </summary>
/// <param name="CapacityMbps">What this class may use of each link.</param>
/// <param name="FirstCandidate">For each flow, and once more for the end of the last.</param>
/// <param name="PathOfCandidate">The candidate's number in <paramref name="Paths"/>.</param>
internal sealed record ClassProblem(
    double[] CapacityMbps,
    double[] LatencyMs,
    double[] DemandMbps,
    double[] Weight,
    int[] FirstCandidate,
    int[] PathOfCandidate,
    PathTable Paths)
{
    /// <summary>For each candidate, its rate in an earlier plan. An allocator should keep what is as good as anything new.</summary>
    public double[]? StartMbps { get; init; }

    /// <summary>For each link, its price in that plan.</summary>
    public LinkPrice[]? StartPrices { get; init; }

    public int LinkCount => CapacityMbps.Length;

    public int FlowCount => DemandMbps.Length;

    public int CandidateCount => PathOfCandidate.Length;

    public (int First, int End) CandidatesOf(int flow) => (FirstCandidate[flow], FirstCandidate[flow + 1]);

    /// <summary>Negative if the path is not open to the flow.</summary>
    public int CandidateOf(int flow, int path) =>
        Array.IndexOf(PathOfCandidate, path, FirstCandidate[flow], FirstCandidate[flow + 1] - FirstCandidate[flow]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> LinksOf(int candidate) => Paths.LinksOf(PathOfCandidate[candidate]);

    /// <summary>One flow's stretch of an array that has an entry for each candidate.</summary>
    public Span<double> Slice(double[] rates, int flow) => rates.AsSpan(FirstCandidate[flow]..FirstCandidate[flow + 1]);

    public double RateOf(double[] rates, int flow)
    {
        var total = 0.0;
        foreach (var rate in Slice(rates, flow))
        {
            total += rate;
        }

        return total;
    }

    public int HeaviestOf(double[] rates, int flow)
    {
        var (heaviest, end) = CandidatesOf(flow);
        for (var candidate = heaviest + 1; candidate < end; candidate++)
        {
            heaviest = rates[candidate] > rates[heaviest] ? candidate : heaviest;
        }

        return heaviest;
    }

    public double LatencyOf(int candidate)
    {
        var total = 0.0;
        foreach (var link in LinksOf(candidate))
        {
            total += LatencyMs[link];
        }

        return total;
    }

    /// <summary>The load that a rate for each candidate puts on each link.</summary>
    public double[] Loads(double[] rates)
    {
        var loads = new double[LinkCount];
        AddLoads(rates, loads);
        return loads;
    }

    public void AddLoads(double[] rates, double[] loads)
    {
        for (var candidate = 0; candidate < CandidateCount; candidate++)
        {
            foreach (var link in rates[candidate] > 0 ? LinksOf(candidate) : [])
            {
                loads[link] += rates[candidate];
            }
        }
    }

    /// <summary>The same problem with only those candidates for which <paramref name="keep"/>, given flow and candidate, holds.</summary>
    public ClassProblem Where(Func<int, int, bool> keep)
    {
        var firstCandidate = new int[FlowCount + 1];
        var kept = new List<int>(CandidateCount);
        for (var flow = 0; flow < FlowCount; flow++)
        {
            for (var (candidate, end) = CandidatesOf(flow); candidate < end; candidate++)
            {
                if (keep(flow, candidate))
                {
                    kept.Add(candidate);
                }
            }

            firstCandidate[flow + 1] = kept.Count;
        }

        return this with
        {
            FirstCandidate = firstCandidate,
            PathOfCandidate = [.. kept.Select(candidate => PathOfCandidate[candidate])],
            StartMbps = StartMbps is { } start ? [.. kept.Select(candidate => start[candidate])] : null,
        };
    }
}
