using SwanOrleans.Model;

namespace SwanOrleans.Planning.Paths;

/// <summary>Spells out the paths of a <see cref="PathSet"/>, for those who route without the planner.</summary>
public static class PathListing
{
    /// <summary>For each of the flow's equal parts, its routes from the shortest on.</summary>
    /// <param name="flow">An index into <see cref="PathSet.Flows"/>.</param>
    public static IEnumerable<Route[]> RoutesByPart(this PathSet paths, int flow) =>
        from part in Enumerable.Range(0, paths.PartsOf(flow))
        let run = paths.PathsOf(flow, part)
        select Enumerable.Range(run.First, run.End - run.First).Select(path => paths.RouteOf(path, paths.Flows[flow].Source)).ToArray();
}
