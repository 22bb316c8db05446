namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Resources that only flows waiting for those same resources can free, so that no operation under way can help.</summary>
/// <param name="Flows">Those that would free them, the most critical first.</param>
internal sealed record Deadlock(List<Resource> Resources, List<Mover> Flows)
{
    /// <summary>The deadlock that the resource is in or waits behind, or null if anything under way may yet lead to room on it.</summary>
    public static Deadlock? Behind(Resource suspect)
    {
        var nodes = new OrderedDictionary<Resource, List<int>> { [suspect] = [] };
        for (var node = 0; node < nodes.Count; node++)
        {
            var (resource, children) = nodes.GetAt(node);
            if (resource.Releasing > 0 || resource.Leavers.Exists(flow => !flow.HasFinalSplit && flow.HasHope && flow.Leaves(resource)))
            {
                return null;
            }

            resource.Leavers.RemoveAll(flow => !flow.Leaves(resource));
            foreach (var (blocker, _) in resource.Leavers.SelectMany(flow => flow.Blockers))
            {
                if (blocker.Releasing > 0)
                {
                    return null;
                }

                nodes.TryAdd(blocker, [], out var child);
                children.Add(child);
            }
        }

        var component = Components.Of([.. nodes.Values]);
        List<Resource> resources = [.. nodes.Keys.Where((_, node) => component[node] == 0)];
        List<Mover> flows = [.. resources.SelectMany(resource => resource.Leavers).Distinct()];
        if (flows.Count == 0)
        {
            // Nothing more is coming, so what there is can only be kept for somebody else.
            flows.AddRange(resources.SelectMany(resource => resource.Waiting.Moves).Distinct().Where(flow => !flow.HasHope));
        }

        flows.Sort(Mover.ByUrgency);
        return flows.Count > 0 ? new(resources, flows) : null;
    }
}
