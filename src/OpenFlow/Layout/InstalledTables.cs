using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>An ingress rule as a switch holds it: its group if it has one, and those of its rules that are there and right.</summary>
/// <param name="Missing">How many rules it lacks.</param>
internal sealed record InstalledIngress(IngressRule Rule, Site Destination, uint? GroupId, ImmutableArray<FlowEntry> Rules, int Missing)
{
    /// <summary>Of a split by ranges: the weights by which missing rules can be added, if the others leave no doubt.</summary>
    public IngressRule? Completion { get; init; }
}

/// <summary>
/// One reading of a switch's tables, sorted into what it means. An entry is recognised by guessing its meaning and
/// laying that out again, so reading can never accept something that <see cref="TableLayout"/> would not write.
/// </summary>
internal sealed class InstalledTables
{
    private readonly Dictionary<(byte Table, ushort Priority, Match Match), FlowEntry> _slots = [];
    private readonly Dictionary<uint, GroupEntry> _groups = [];
    private readonly Dictionary<uint, LabelRule> _labels = [];
    private readonly Dictionary<(string Destination, TrafficClass Class), InstalledIngress> _ingress = [];

    public InstalledTables(Network network, NetworkSwitch device, IEnumerable<FlowEntry> rules, IEnumerable<GroupEntry> groups)
    {
        (Network, Device) = (network, device);
        foreach (var rule in rules)
        {
            _slots[(rule.TableId, rule.Priority, rule.Match)] = rule;
        }

        foreach (var group in groups)
        {
            _groups[group.GroupId] = group;
        }

        foreach (var rule in OurRules)
        {
            if (GuessLabel(rule) is { } label && rule == TableLayout.RuleFor(label, device))
            {
                _labels[label.Label] = label;
            }
        }

        var sites = Network.Sites.ToLookup(site => TableLayout.CookieFor(site.Name));
        if (device.Ranges is null)
        {
            RecogniseGroups(sites);
        }
        else
        {
            RecogniseRanges(sites);
        }
    }

    public Network Network { get; }

    public NetworkSwitch Device { get; }

    public IEnumerable<FlowEntry> OurRules => _slots.Values.Where(TableLayout.IsOurs);

    public IEnumerable<uint> OurGroups => _groups.Values.Where(TableLayout.IsOurs).Select(group => group.GroupId);

    /// <summary>Our groups to which none of our rules points.</summary>
    public IEnumerable<uint> UnusedGroups => OurGroups.Except(OurRules.Select(GroupOf).OfType<uint>());

    public IReadOnlyDictionary<(string Destination, TrafficClass Class), InstalledIngress> Ingress => _ingress;

    /// <summary>The rule that adding <paramref name="rule"/> would replace.</summary>
    public FlowEntry? InSlotOf(FlowEntry rule) => _slots.GetValueOrDefault((rule.TableId, rule.Priority, rule.Match));

    /// <remarks>An ingress rule that lacks some prefixes is listed, because its tunnels do carry traffic.</remarks>
    public SwitchTable ToModel() => new(
        [.. _labels.Values.OrderBy(label => label.Label)],
        [.. _ingress.Values.Select(held => held.Rule).OrderBy(rule => rule.Destination, StringComparer.Ordinal).ThenBy(rule => rule.Class)],
        _slots.Count + _groups.Count + _ingress.Values.Where(held => held.GroupId is null).Sum(held => held.Missing));

    public static LabelRule? GuessLabel(FlowEntry rule) => (rule.Match.MplsLabel, rule.Instructions) switch
    {
        ({ } label, [ApplyActions { Actions: [OutputAction output] }]) => new(label, output.Port),
        ({ } label, [ApplyActions { Actions: [PopMplsAction, OutputAction] }]) => new(label, null),
        _ => null,
    };

    private static uint? GroupOf(FlowEntry rule) =>
        rule.Instructions is [ApplyActions { Actions: [_, GroupAction group] }] ? group.GroupId : null;

    private static TrafficClass GuessClass(FlowEntry rule) =>
        TrafficClasses.ByPriority.FirstOrDefault(trafficClass => trafficClass.Dscp() == rule.Match.IpDscp, TrafficClass.Interactive);

    private static Bucket GuessBucket(GroupBucket bucket) =>
        new(bucket.Actions is [_, SetMplsLabelAction set, _, _] ? set.Label : 0, bucket.WatchPort, bucket.Weight);

    private static IEnumerable<(Site, TrafficClass)> GuessFlows(IEnumerable<FlowEntry> rules, ILookup<ulong, Site> sites) =>
        rules.SelectMany(rule => sites[rule.Cookie], (rule, site) => (site, GuessClass(rule))).Distinct();

    private void RecogniseRanges(ILookup<ulong, Site> sites)
    {
        foreach (var (site, trafficClass) in GuessFlows(OurRules, sites))
        {
            if (RangeReading.Of(this, site, trafficClass) is { } held)
            {
                _ingress[(site.Name, trafficClass)] = held;
            }
        }
    }

    private void RecogniseGroups(ILookup<ulong, Site> sites)
    {
        var pointers = OurRules.ToLookup(GroupOf);
        foreach (var groupId in OurGroups.Order())
        {
            var group = _groups[groupId];
            foreach (var (site, trafficClass) in GuessFlows(pointers[groupId], sites))
            {
                var ingress = new IngressRule(site.Name, trafficClass, [.. group.Buckets.Select(GuessBucket)]);
                var right = TableLayout.RulesFor(site, trafficClass, groupId, Device).Intersect(pointers[groupId]).ToImmutableArray();

                // A group serves one flow, and a flow has one group. Any other claim is a stray.
                if (!right.IsEmpty && !ingress.Buckets.IsEmpty && group == TableLayout.GroupFor(ingress, groupId)
                    && _ingress.TryAdd((site.Name, trafficClass), new(ingress, site, groupId, right, site.Prefixes.Length - right.Length)))
                {
                    break;
                }
            }
        }
    }
}
