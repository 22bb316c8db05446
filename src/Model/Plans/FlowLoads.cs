namespace SwanOrleans.Model;

public static class FlowLoads
{
    /// <summary>Their traffic together, by the name of each link that carries any.</summary>
    public static Dictionary<string, double> LoadsMbps(this IEnumerable<PlannedFlow> flows)
    {
        var loadsMbps = new Dictionary<string, double>();
        foreach (var planned in flows)
        {
            planned.AddLoadTo(loadsMbps);
        }

        return loadsMbps;
    }
}
