using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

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
    private readonly List<FlowEntry> _otherRules = [];
    private bool? _isSound;

    public InstalledTables(
        Network network,
        NetworkSwitch device,
        IEnumerable<FlowEntry> rules,
        IEnumerable<GroupEntry> groups,
        MeterSupport? meterSupport = null,
        IEnumerable<MeterEntry>? meters = null)
    {
        (Network, Device, MeterSupport) = (network, device, meterSupport ?? MeterSupport.None);
        OurMeters = (meters ?? []).Where(MeterSupport.IsOurs).DistinctBy(meter => meter.MeterId).ToDictionary(meter => meter.MeterId);
        foreach (var rule in rules)
        {
            _slots[(rule.TableId, rule.Priority, rule.Match)] = rule;
        }

        foreach (var group in groups)
        {
            _groups[group.GroupId] = group;
        }

        foreach (var rule in _slots.Values.Where(TableLayout.IsOurs))
        {
            if (GuessLabel(rule) is { } label && rule == TableLayout.RuleFor(label, device))
            {
                _labels[label.Label] = label;
            }
            else
            {
                _otherRules.Add(rule);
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

    /// <summary>Our rules, but for the labels that are right. Those are most of a large table, and need no further look.</summary>
    public IEnumerable<FlowEntry> OtherRules => _otherRules;

    public IEnumerable<uint> OurGroups => _groups.Values.Where(TableLayout.IsOurs).Select(group => group.GroupId);

    public MeterSupport MeterSupport { get; }

    public IReadOnlyDictionary<uint, MeterEntry> OurMeters { get; }

    /// <summary>The groups of the flows that were recognised.</summary>
    public IEnumerable<uint> HeldGroups => _ingress.Values.SelectMany(held => held.Groups);

    /// <summary>Our rules in the tables of excess that belong to no flow.</summary>
    public IEnumerable<FlowEntry> LeftoverRules =>
        OtherRules.Where(IsOfExcess).Except(_ingress.Values.SelectMany(held => held.Excess?.Rules ?? []));

    /// <summary>Our groups to which no rules of ours point but leftovers.</summary>
    public IEnumerable<uint> UnusedGroups =>
        OurGroups.Except(HeldGroups).Except(OtherRules.Where(rule => !IsOfExcess(rule)).Select(GroupOf).OfType<uint>());

    public IEnumerable<uint> UnusedMeters =>
        OurMeters.Keys.Except(_ingress.Values.SelectMany(held => held.Excess?.Meters ?? [], (_, meter) => meter.Id));

    public IReadOnlyDictionary<(string Destination, TrafficClass Class), InstalledIngress> Ingress => _ingress;

    /// <remarks>An ingress rule that lacks some prefixes is listed, because its tunnels do carry traffic.</remarks>
    public SwitchTable Model => field ??= new(
        [.. _labels.Values.OrderBy(label => label.Label)],
        [.. _ingress.Values.Select(held => held.Rule).OrderBy(rule => rule.Destination, StringComparer.Ordinal).ThenBy(rule => rule.Class)],
        _slots.Count + _groups.Count + _ingress.Values.Where(held => held.GroupId is null).Sum(held => held.Missing));

    /// <summary>A repair would neither send nor refuse anything.</summary>
    public bool IsSound => _isSound ??= TableDiff.ForRepair(this) is { Refusals: [] } repair && !repair.Phases.Any();

    /// <summary>The rule that adding <paramref name="rule"/> would replace.</summary>
    public FlowEntry? InSlotOf(FlowEntry rule) => _slots.GetValueOrDefault((rule.TableId, rule.Priority, rule.Match));

    public bool Holds(FlowEntry rule) => InSlotOf(rule) == rule;

    public GroupEntry? OurGroup(uint groupId) =>
        _groups.GetValueOrDefault(groupId) is { } group && TableLayout.IsOurs(group) ? group : null;

    public static LabelRule? GuessLabel(FlowEntry rule) => (rule.Match.MplsLabel, rule.Instructions) switch
    {
        ({ } label, [ApplyActions { Actions: [OutputAction output] }]) => new(label, output.Port),
        ({ } label, [ApplyActions { Actions: [PopMplsAction, OutputAction] }]) => new(label, null),
        _ => null,
    };

    /// <summary>The group to which a rule leads, at once or through later tables.</summary>
    public static uint? GroupOf(FlowEntry rule) => rule.Instructions switch
    {
        [ApplyActions { Actions: [.., GroupAction group] }] => group.GroupId,
        [_, WriteMetadata flow, _] => (uint)flow.Value,
        _ => null,
    };

    public static ImmutableArray<Bucket> GuessBuckets(GroupEntry group) => [.. group.Buckets.Select(GuessBucket)];

    private static bool IsOfExcess(FlowEntry rule) => rule.TableId is ExcessLayout.MeterTable or ExcessLayout.ChoiceTable;

    private static TrafficClass GuessClass(FlowEntry rule) =>
        TrafficClasses.ByPriority.FirstOrDefault(trafficClass => trafficClass.Dscp() == rule.Match.IpDscp, TrafficClass.Interactive);

    private static Treatment GuessTreatment(FlowEntry rule) => rule.Instructions is [.., GotoTable next]
        ? (next.TableId == ExcessLayout.MeterTable ? Treatment.Metered : Treatment.Marked)
        : Treatment.Plain;

    private static Bucket GuessBucket(GroupBucket bucket) =>
        new(bucket.Actions is [_, SetMplsLabelAction set, _, _] ? set.Label : 0, bucket.WatchPort, bucket.Weight);

    private static IEnumerable<(Site, TrafficClass)> GuessFlows(IEnumerable<FlowEntry> rules, ILookup<ulong, Site> sites) =>
        rules.SelectMany(rule => sites[rule.Cookie], (rule, site) => (site, GuessClass(rule))).Distinct();

    private void RecogniseRanges(ILookup<ulong, Site> sites)
    {
        foreach (var (site, trafficClass) in GuessFlows(OtherRules, sites))
        {
            if (RangeReading.Of(this, site, trafficClass) is { } held)
            {
                _ingress[(site.Name, trafficClass)] = held;
            }
        }
    }

    private void RecogniseGroups(ILookup<ulong, Site> sites)
    {
        var pointers = OtherRules.Where(rule => rule.TableId == TableLayout.ClassTable).ToLookup(GroupOf);
        var diverted = new List<(InstalledIngress Held, ExcessLayout Layout, Treatment Treatment)>();
        foreach (var groupId in OurGroups.Order())
        {
            var group = _groups[groupId];
            foreach (var (site, trafficClass) in GuessFlows(pointers[groupId], sites))
            {
                var ingress = new IngressRule(site.Name, trafficClass, GuessBuckets(group));
                var layout = new ExcessLayout(site, trafficClass, groupId, Device);
                var right = pointers[groupId].Select(GuessTreatment).Distinct()
                    .SelectMany(layout.PrefixRules).Intersect(pointers[groupId]).ToImmutableArray();
                var held = new InstalledIngress(ingress, site, groupId, right, site.Prefixes.Length - right.Length);

                // A group serves one flow, and a flow has one group. Any other claim is a stray.
                if (!right.IsEmpty && !ingress.Buckets.IsEmpty && group == TableLayout.GroupFor(ingress, groupId)
                    && _ingress.TryAdd((site.Name, trafficClass), held))
                {
                    diverted.AddRange(right.Max(GuessTreatment) is var most and not Treatment.Plain ? [(held, layout, most)] : []);
                    break;
                }
            }
        }

        var reading = new ExcessReading(this);
        foreach (var (held, layout, treatment) in diverted)
        {
            _ingress[(held.Rule.Destination, held.Rule.Class)] = reading.AddTo(held, layout, treatment);
        }
    }
}
