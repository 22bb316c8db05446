using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>How tunnels become labels, rules and buckets on the network that a view shows.</summary>
internal static class Labelling
{
    /// <summary>The labels that an ingress rule may put on a packet.</summary>
    public static HashSet<uint> PushedLabels(this NetworkView view) => [.. view.Reports.Values.SelectMany(NetworkView.IngressRules)
        .SelectMany(rule => rule.Buckets.Concat(rule.Excess?.Buckets ?? []), (_, bucket) => bucket.Label)];

    /// <summary>The labels that no table is known to use, lowest first. It throws where it would end.</summary>
    public static IEnumerable<uint> FreeLabels(this NetworkView view)
    {
        var taken = view.PushedLabels();
        taken.UnionWith(view.Reports.Values.SelectMany(report => report.Table?.Labels ?? [], (_, rule) => rule.Label));
        for (var label = LabelRule.FirstLabel; label <= LabelRule.LastLabel; label++)
        {
            if (!taken.Contains(label))
            {
                yield return label;
            }
        }

        throw new InvalidOperationException("Every MPLS label is in use.");
    }

    public static uint Next(this IEnumerator<uint> freeLabels)
    {
        freeLabels.MoveNext();
        return freeLabels.Current;
    }

    /// <summary>The switches that need a rule for a tunnel, each with the port that it goes on by.</summary>
    public static IEnumerable<(string Switch, uint? OutPort)> Hops(this NetworkView view, Route route) => route.Links.Select((link, at) =>
        (view.Wires[link].To, at + 1 < route.Links.Length ? view.Wires[route.Links[at + 1]].FromPort : (uint?)null));

    public static ImmutableArray<Bucket> Buckets(
        this NetworkView view, IEnumerable<(Route Route, ushort Weight)> weights, IReadOnlyDictionary<Route, uint> labels) =>
        [.. weights.Select(bucket => new Bucket(labels[bucket.Route], view.Wires[bucket.Route.Links[0]].FromPort, bucket.Weight))
            .OrderBy(bucket => bucket.Label)];
}
