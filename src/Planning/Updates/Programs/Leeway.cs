namespace SwanOrleans.Planning.Updates.Programs;

/// <summary>The range that each tunnel's rate may take between the first stage and the last.</summary>
/// <param name="IsDirect">True if each rate only ever moves towards its end.</param>
internal sealed record Leeway(double[] LowerMbps, double[] UpperMbps, bool IsDirect)
{
    /// <summary>No detours. Flows that stay put, and idle tunnels, then need no variables.</summary>
    public static Leeway Direct(Transition transition) => Spanning(transition, [transition.StartMbps, transition.EndMbps], isDirect: true);

    /// <summary>Any flow may use any of its tunnels, except to put more traffic on a failed link.</summary>
    public static Leeway Full(Transition transition)
    {
        var upperMbps = Direct(transition).UpperMbps;
        foreach (var flow in transition.Flows)
        {
            foreach (var tunnel in flow.Tunnels.Where(tunnel => !transition.CrossesDeadLink(tunnel)))
            {
                upperMbps[tunnel] = flow.HeldMbps;
            }
        }

        return new(new double[upperMbps.Length], upperMbps, IsDirect: false);
    }

    /// <summary>No detours beyond those that the given stages make.</summary>
    public static Leeway Spanning(Transition transition, double[][] stagesMbps, bool isDirect)
    {
        var tunnels = Enumerable.Range(0, transition.Tunnels.Length);
        return new(
            [.. tunnels.Select(tunnel => stagesMbps.Min(stage => stage[tunnel]))],
            [.. tunnels.Select(tunnel => stagesMbps.Max(stage => stage[tunnel]))],
            isDirect);
    }

    /// <summary>The flow's tunnels whose rates can change by more than rounding.</summary>
    public int[] FreeTunnels(HeldFlow flow) =>
        [.. flow.Tunnels.Where(tunnel => UpperMbps[tunnel] - LowerMbps[tunnel] > 1e-12 * flow.HeldMbps)];
}
