using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// The allocation being worked on: a rate for each candidate, and the loads that follow. A <em>tunnel</em> is a candidate that carries
/// something. Each flow's tunnels are chained, since there are seldom more than two among many candidates.
/// </summary>
internal sealed class Routing
{
    public const int None = -1;

    // Neighbouring flows are visited in runs once there are too many for the processor's cache.
    private const int MostRuns = 16_384;

    private readonly int[] _firstTunnel;
    private readonly int[] _nextTunnel;

    public Routing(ClassProblem problem)
    {
        Problem = problem;
        Order = Shuffled(problem);
        (Mbps, FlowMbps, LoadMbps) = (new double[problem.CandidateCount], new double[problem.FlowCount], new double[problem.LinkCount]);
        (_firstTunnel, _nextTunnel) = (new int[problem.FlowCount], new int[problem.CandidateCount]);
        PerMbps = Array.ConvertAll(problem.CapacityMbps, capacityMbps => capacityMbps > 0 ? 1 / capacityMbps : 0);
    }

    public ClassProblem Problem { get; }

    /// <summary>The flows that ask for something and have a candidate, in a fixed shuffled order.</summary>
    public int[] Order { get; }

    public double[] Mbps { get; }

    public double[] FlowMbps { get; }

    public double[] LoadMbps { get; }

    /// <summary>One over each link's capacity, or zero where it has none.</summary>
    public double[] PerMbps { get; }

    public int FirstTunnel(int flow) => _firstTunnel[flow];

    public int NextTunnel(int tunnel) => _nextTunnel[tunnel];

    public bool IsSplit(int flow) => _firstTunnel[flow] != None && _nextTunnel[_firstTunnel[flow]] != None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HeaviestTunnel(int flow)
    {
        var heaviest = _firstTunnel[flow];
        for (var tunnel = heaviest; tunnel != None; tunnel = _nextTunnel[tunnel])
        {
            heaviest = Mbps[tunnel] > Mbps[heaviest] ? tunnel : heaviest;
        }

        return heaviest;
    }

    /// <summary>Changes a candidate's rate, and leaves <see cref="LoadMbps"/> to the caller, who is about to visit those links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int flow, int candidate, double mbps)
    {
        var before = Mbps[candidate];
        Mbps[candidate] = Math.Max(0, before + mbps);
        FlowMbps[flow] += mbps;
        if (before > 0 != Mbps[candidate] > 0)
        {
            Rechain(flow, candidate);
        }
    }

    /// <summary>Like <see cref="Add"/>, between two of a flow's candidates. A negative rate moves the other way.</summary>
    public void Move(int flow, int from, int to, double mbps)
    {
        var flowMbps = FlowMbps[flow];
        Add(flow, to, mbps);
        Add(flow, from, -mbps);
        FlowMbps[flow] = flowMbps;
    }

    /// <summary>Replaces the whole allocation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<CandidateRate> tunnels)
    {
        Array.Clear(Mbps);
        Array.Clear(FlowMbps);
        Array.Clear(LoadMbps);
        Array.Fill(_firstTunnel, None);
        foreach (var tunnel in tunnels)
        {
            Add(tunnel.Flow, tunnel.Candidate, tunnel.Mbps);
            foreach (var link in Problem.LinksOf(tunnel.Candidate))
            {
                LoadMbps[link] += tunnel.Mbps;
            }
        }
    }

    /// <summary>The whole allocation, a flow's tunnels side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CandidateRate[] Tunnels()
    {
        var tunnels = new List<CandidateRate>(Order.Length + (Order.Length / 4));
        for (var flow = 0; flow < _firstTunnel.Length; flow++)
        {
            for (var tunnel = _firstTunnel[flow]; tunnel != None; tunnel = _nextTunnel[tunnel])
            {
                tunnels.Add(new(flow, tunnel, Mbps[tunnel]));
            }
        }

        return [.. tunnels];
    }

    private static int[] Shuffled(ClassProblem problem)
    {
        var run = 1 + (problem.FlowCount / MostRuns);
        var runs = new int[(problem.FlowCount + run - 1) / run];
        var state = 0UL;
        for (var index = 0; index < runs.Length; index++)
        {
            // Knuth's 64-bit generator: unlike System.Random, it is the same in every version of the runtime.
            state = (state * 6364136223846793005) + 1442695040888963407;
            var other = (int)((state >> 33) % (ulong)(index + 1));
            runs[index] = runs[other];
            runs[other] = index * run;
        }

        var order = new List<int>(problem.FlowCount);
        foreach (var first in runs)
        {
            for (var flow = first; flow < Math.Min(first + run, problem.FlowCount); flow++)
            {
                if (problem.DemandMbps[flow] > 0 && problem.FirstCandidate[flow] < problem.FirstCandidate[flow + 1])
                {
                    order.Add(flow);
                }
            }
        }

        return [.. order];
    }

    // A tunnel that leaves the chain keeps its successor, so that a walk along the chain can go on from it.
    private void Rechain(int flow, int candidate)
    {
        ref var place = ref _firstTunnel[flow];
        while (place != None && place != candidate)
        {
            place = ref _nextTunnel[place];
        }

        if (place == None)
        {
            (place, _nextTunnel[candidate]) = (candidate, None);
        }
        else
        {
            place = _nextTunnel[candidate];
        }
    }
}

/// <summary>One tunnel of a <see cref="Routing"/>.</summary>
internal readonly record struct CandidateRate(int Flow, int Candidate, double Mbps);
