namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>
/// Algorithm 1 of the congestion-minimizing update paper: an unsplittable flow takes a tunnel with the chance of its share.
/// </summary>
internal static class RandomizedRounding
{
    public static double[][] Round(Transition transition, double[][] relaxedMbps, Random random)
    {
        double[][] stagesMbps = [.. relaxedMbps.Select(stage => stage.ToArray())];
        foreach (var flow in transition.Flows.Where(flow => !flow.Flow.Splittable))
        {
            // One draw for all stages leaves the chances as they are, and keeps a flow from hopping to and fro.
            var draw = random.NextDouble();
            foreach (var stage in stagesMbps[1..^1])
            {
                int[] used = [.. flow.Tunnels.Where(tunnel => stage[tunnel] > 0)];
                if (used.Length > 1)
                {
                    var leftMbps = draw * flow.HeldMbps;
                    var chosen = used.FirstOrDefault(tunnel => (leftMbps -= stage[tunnel]) < 0, used[^1]);
                    Array.ForEach(used, tunnel => stage[tunnel] = tunnel == chosen ? flow.HeldMbps : 0);
                }
            }
        }

        return stagesMbps;
    }
}
