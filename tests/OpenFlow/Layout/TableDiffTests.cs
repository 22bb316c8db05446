using SwanOrleans.Model;
using static SwanOrleans.OpenFlow.Tests.Sample;

namespace SwanOrleans.OpenFlow.Tests;

public sealed class TableDiffTests
{
    private readonly ScriptedSwitch _switch = new();

    public TableDiffTests()
    {
        Run(TableDiff.ForRepair(Tables()));
        Run(TableDiff.ForChange(Tables(), new() { Ingress = [ToNyc, ToTyo], PutLabels = [new(20, 2), new(21, null)] }));
    }

    [Fact]
    public void Any_series_of_changes_reads_back_as_asked_and_takes_the_room_promised()
    {
        var random = new Random(1);
        var labels = Tables().Model.Labels.ToDictionary(label => label.Label);
        var ingress = Tables().Model.Ingress.ToDictionary(rule => (rule.Destination, rule.Class));
        for (var step = 0; step < 500; step++)
        {
            var put = new LabelRule(Label(), random.Next(2) == 0 ? null : Port());
            var split = new IngressRule(
                random.GetItems(["nyc", "tyo"], 1)[0],
                (TrafficClass)random.Next(3),
                [.. Enumerable.Range(0, random.Next(3)).Select(_ => new Bucket(Label(), Port(), (ushort)random.Next(1, 257)))]);
            var change = new TableChange { PutLabels = [put], RemoveLabels = [Label()], Ingress = [split] };
            labels.Remove(change.RemoveLabels[0]);
            labels[put.Label] = put;
            ingress[(split.Destination, split.Class)] = split;

            Run(TableDiff.ForChange(Tables(), change));

            var table = Tables().Model;
            Assert.Equal(labels.Values.OrderBy(label => label.Label), table.Labels);
            Assert.Equal(ingress.Values.Where(rule => !rule.Buckets.IsEmpty).ToHashSet(), table.Ingress.ToHashSet());
            Assert.Equal(
                TableLayout.FixedEntries + (labels.Count * TableLayout.EntriesPerLabel)
                    + table.Ingress.Sum(rule => TableLayout.EntriesPerIngress(Sample.Network.FindSite(rule.Destination)!)),
                table.Entries);
            Assert.Empty(TableDiff.ForChange(Tables(), change).Phases);
            Assert.Empty(TableDiff.ForRepair(Tables()).Phases);
        }

        uint Label() => (uint)random.Next(16, 24);
        uint Port() => (uint)random.Next(2, 4);
    }

    [Fact]
    public void A_longer_prefix_outranks_a_mark_and_a_mark_outranks_interactive()
    {
        static FlowEntry Rule(string prefix, TrafficClass trafficClass) =>
            TableLayout.RulesFor(SiteOf(Ams, prefix), trafficClass, 1, Ams).Single();

        var (unmarked, marked) = (Rule("10.0.0.0/8", TrafficClass.Interactive), Rule("10.0.0.0/8", TrafficClass.Background));

        Assert.Equal((null, (byte?)8), (unmarked.Match.IpDscp, marked.Match.IpDscp));
        Assert.Equal(new MaskedAddress(0x0a00_0000, 0xff00_0000), marked.Match.Ipv4Destination);
        Assert.True(unmarked.Priority < marked.Priority);
        Assert.True(marked.Priority < Rule("10.0.0.0/9", TrafficClass.Interactive).Priority);
    }

    [Fact]
    public void Repair_restores_missing_rules_removes_strays_and_leaves_other_people_alone()
    {
        _switch.Rules.Add(ForeignRule);
        _switch.Groups.Add(new(5));
        var (rules, groups) = (_switch.Rules.ToHashSet(), _switch.Groups.ToHashSet());
        _switch.Rules.Remove(TableLayout.FixedRules[1]);
        _switch.Rules.RemoveAll(rule => rule.Match.Ipv4Destination?.Mask == uint.MaxValue);
        _switch.Rules.Add(ForeignRule with { Priority = 8, Cookie = TableLayout.CookieTag });
        _switch.Groups.Add(TableLayout.GroupFor(ToTyo, TableLayout.LastGroup));
        Assert.Contains(ToNyc, Tables().Model.Ingress);

        Assert.Equal(4, Run(TableDiff.ForRepair(Tables())));

        Assert.Equal(rules, _switch.Rules.ToHashSet());
        Assert.Equal(groups, _switch.Groups.ToHashSet());
    }

    [Fact]
    public void A_group_that_someone_has_changed_is_not_believed_and_is_removed_with_its_rules()
    {
        _switch.Groups[0] = _switch.Groups[0] with { Type = GroupType.All };
        Assert.Equal([ToTyo], Tables().Model.Ingress.ToList());
        Assert.Equal(TableLayout.EntriesPerIngress(Nyc), Run(TableDiff.ForRepair(Tables())));
    }

    [Fact]
    public void Sites_may_change_places_but_a_prefix_that_changes_hands_does_not_take_its_tunnels_along()
    {
        Assert.Empty(TableDiff.ForRepair(Tables(With(Tyo, Nyc))).Phases);

        var swapped = With(Nyc with { Prefixes = Tyo.Prefixes }, Tyo with { Prefixes = Nyc.Prefixes });
        Assert.Empty(Tables(swapped).Model.Ingress);
        Run(TableDiff.ForRepair(Tables(swapped)));
        Assert.Equal(TableLayout.FixedEntries + 2, Tables(swapped).Model.Entries);
    }

    [Fact]
    public void A_new_host_port_moves_the_ends_of_tunnels_and_clears_the_old_ingress_rules()
    {
        var moved = Ams with { HostPort = 9 };
        Run(TableDiff.ForRepair(Tables(device: moved)));

        var table = Tables(device: moved).Model;
        Assert.Equal([new(20, 2), new(21, null)], table.Labels.ToList());
        Assert.Equal(TableLayout.FixedEntries + 2, table.Entries);
    }

    [Fact]
    public void Someone_elses_rule_in_our_place_is_neither_replaced_nor_removed()
    {
        _switch.Rules.Add(TableLayout.RuleFor(new(30, 2), Ams) with { Cookie = 0xbeef });

        var put = TableDiff.ForChange(Tables(), new() { PutLabels = [new(30, 3)] });

        Assert.Contains("0xbeef", Assert.Single(put.Refusals));
        Assert.Empty(put.Phases);
        Assert.Empty(TableDiff.ForChange(Tables(), new() { RemoveLabels = [30] }).Phases);
    }

    [Fact]
    public void What_cannot_be_laid_out_is_refused_by_name_and_not_sent()
    {
        var edit = TableDiff.ForChange(Tables(), new()
        {
            PutLabels = [new(3, 2)],
            Ingress = [ToNyc with { Destination = "mars" }, ToTyo with { Buckets = [new(1 << 20, 2, 1)] }],
        });

        Assert.Empty(edit.Phases);
        Assert.Collection(
            edit.Refusals,
            refusal => Assert.Contains("label 3 is outside", refusal),
            refusal => Assert.Contains("mars", refusal),
            refusal => Assert.Contains("label 1048576 is outside", refusal));
    }

    private InstalledTables Tables(Network? network = null, NetworkSwitch? device = null) =>
        new(network ?? Sample.Network, device ?? Ams, _switch.Rules, _switch.Groups);

    private int Run(TableEdit edit)
    {
        var operations = edit.Phases.SelectMany(phase => phase).ToList();
        Assert.Empty(operations.SelectMany(operation => _switch.Answer(operation.Message)));
        return operations.Count;
    }
}
