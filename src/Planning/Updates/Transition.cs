using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates;

/// <summary>
/// Two plans in the flat form that update methods work on. Tunnels are numbered, those of one flow in a run, and a state of the
/// network is an array of rates by tunnel. Each flow is held at the lower of its two rates; one held at zero is left out.
/// </summary>
/// <param name="Links">The new plan's links, then at capacity zero those that only the old plan has.</param>
/// <param name="Tunnels">For each flow, every tunnel that either plan lists for it.</param>
internal sealed record Transition(Link[] Links, HeldFlow[] Flows, HeldTunnel[] Tunnels, double[] StartMbps, double[] EndMbps)
{
    /// <summary>The old plan as it was given.</summary>
    public Plan From { get; init; } = new([], []);

    /// <summary>The new plan as it was given.</summary>
    public Plan To { get; init; } = new([], []);

    /// <summary>Rates by stage and tunnel, for an update that moves everything in the first of its steps.</summary>
    public double[][] AtOnce(int steps) => [StartMbps, .. Enumerable.Repeat(EndMbps, steps)];

    public bool CrossesDeadLink(int tunnel) => Array.Exists(Tunnels[tunnel].Links, link => Links[link].CapacityMbps == 0);

    public StagedUpdate ToUpdate(string method, double[][] stagesMbps)
    {
        var stages = ImmutableArray.CreateBuilder<Stage>(stagesMbps.Length);
        var splits = new FlowSplit[Flows.Length];
        for (var stage = 0; stage < stagesMbps.Length; stage++)
        {
            for (var i = 0; i < Flows.Length; i++)
            {
                var run = Flows[i].FirstTunnel..Flows[i].EndTunnel;
                if (stage == 0 || !stagesMbps[stage].AsSpan(run).SequenceEqual(stagesMbps[stage - 1].AsSpan(run)))
                {
                    splits[i] = SplitOf(Flows[i], stagesMbps[stage]);
                }
            }

            stages.Add(new([.. splits]));
        }

        return new(method, LinkLoads.Worst(this, stagesMbps).PeakLoad(Links), stages.MoveToImmutable());
    }

    public FlowSplit SplitOf(HeldFlow flow, double[] ratesMbps) =>
        new(flow.Name, [.. flow.Tunnels.Where(t => ratesMbps[t] > 0).Select(t => new Tunnel(Tunnels[t].Route, ratesMbps[t]))]);
}

/// <param name="Flow">As the new plan has it.</param>
/// <param name="EndTunnel">One past the number of its last tunnel.</param>
internal readonly record struct HeldFlow(Flow Flow, double HeldMbps, int FirstTunnel, int EndTunnel)
{
    public string Name => Flow.Name;

    public IEnumerable<int> Tunnels => Enumerable.Range(FirstTunnel, EndTunnel - FirstTunnel);
}

/// <param name="Links">Indexes into <see cref="Transition.Links"/>.</param>
/// <param name="IsProtected">True for interactive and elastic traffic, which must never meet congestion.</param>
internal readonly record struct HeldTunnel(Route Route, int[] Links, bool IsProtected);
