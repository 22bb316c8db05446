using System.Text.Json.Nodes;

namespace SwanOrleans.Agent.Kernel;

/// <summary>The egress qdiscs of an interface, as they were found.</summary>
/// <param name="IsOurs">Whether the root is an agent's.</param>
/// <param name="Foreign">A qdisc that somebody else configured, which a new root would destroy.</param>
/// <param name="Leaves">The classes of an agent's root that have their queue.</param>
internal sealed record Queues(bool IsOurs, string? Foreign, ImmutableHashSet<ClassId> Leaves)
{
    /// <summary>The kernel gives this handle to the qdiscs that it attaches by default, and to no other.</summary>
    private const string DefaultHandle = "0:";

    public IEnumerable<ClassId> Lanes => Leaves.Remove(ClassId.Sink).OrderBy(lane => lane.Minor);

    /// <summary>Reads the output of <c>tc -json qdisc show</c>.</summary>
    public static Queues Parse(string json)
    {
        var qdiscs = JsonNode.Parse(json)!.AsArray()
            .Select(qdisc => (Kind: (string?)qdisc!["kind"], Handle: (string?)qdisc["handle"], Parent: (string?)qdisc["parent"]))
            .Where(qdisc => qdisc.Kind is not ("ingress" or "clsact") && qdisc.Handle != DefaultHandle).ToList();
        return qdiscs.Contains(("htb", ClassId.Root, null))
            ? new(true, null, [.. qdiscs.Select(qdisc => ClassId.Parse(qdisc.Parent)).OfType<ClassId>()])
            : new(false, qdiscs.Select(qdisc => $"{qdisc.Kind} {qdisc.Handle}").FirstOrDefault(), []);
    }
}
