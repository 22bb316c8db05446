using SwanOrleans.Model;
using static SwanOrleans.OpenFlow.Tests.Sample;

namespace SwanOrleans.OpenFlow.Tests;

public sealed class RangeDiffTests
{
    private const int Ranges = 8;

    private static readonly NetworkSwitch Device = Ams with { Ranges = Ranges };
    private static readonly Site Two = SiteOf(new("two", 4, 1), "10.4.0.0/16", "192.0.2.8/29");
    private static readonly IngressRule ToTwo = ToNyc with { Destination = "two" };

    private readonly ScriptedSwitch _switch = new();

    public RangeDiffTests() => Run(TableDiff.ForRepair(Tables()));

    [Fact]
    public void A_split_is_a_rule_for_each_range_and_no_group()
    {
        Put(ToNyc with { Destination = "tyo" });

        Assert.Empty(_switch.Groups);
        Assert.Equal(
            Enumerable.Range(0, Ranges).Select(at => (new MaskedAddress(0x0a03_0000 + ((uint)at << 13), 0xffff_e000), at < 6 ? 16u : 17u)),
            _switch.Rules.Skip(TableLayout.FixedEntries).Select(rule => (rule.Match.Ipv4Destination!.Value, LabelOf(rule))));
    }

    [Theory]
    [InlineData("tyo")]
    [InlineData("two")]
    public void Wherever_a_change_stops_each_address_has_a_rule_and_each_tunnel_between_its_old_and_new_share(string destination)
    {
        var (random, site, cutShort) = (new Random(1), With(Tyo, Two).FindSite(destination)!, 0);
        Put(RandomSplit(random, destination));
        for (var change = 0; change < 150; change++)
        {
            var (old, wanted) = (Counts(site), RandomSplit(random, destination));
            var total = wanted.Buckets.Sum(bucket => bucket.Weight);
            int[] goal = [.. Enumerable.Range(16, 4).Select(label =>
                wanted.Buckets.FirstOrDefault(bucket => bucket.Label == label).Weight * Ranges / total)];
            var operations = TableDiff.ForChange(Tables(), new() { Ingress = [wanted] }).Phases.SelectMany(phase => phase).ToArray();
            Assert.Equal(old.Sum(counts => counts.Zip(goal, (from, to) => Math.Max(0, to - from)).Sum()), operations.Length);

            random.Shuffle(operations);
            var applied = random.Next(2) == 0 ? operations.Length : random.Next(operations.Length);
            foreach (var operation in operations.Take(applied))
            {
                Assert.Empty(_switch.Answer(operation.Message));

                var now = Counts(site);
                Assert.All(now, counts => Assert.Equal(Ranges, counts.Sum()));
                Assert.All(old.Zip(now).SelectMany(prefix => prefix.First.Zip(goal, prefix.Second)), tunnel =>
                    Assert.InRange(tunnel.Third, Math.Min(tunnel.First, tunnel.Second), Math.Max(tunnel.First, tunnel.Second)));
                AssertReadsAs(now, site);
            }

            cutShort += applied < operations.Length ? 1 : 0;
            Assert.Equal(applied == operations.Length, Tables().Model.Ingress.Contains(wanted));
            Assert.Empty(TableDiff.ForRepair(Tables()).Phases);
        }

        Assert.InRange(cutShort, 50, 100);
    }

    [Fact]
    public void Repair_adds_the_ranges_that_another_prefix_shows_and_removes_groups_and_strays()
    {
        Put(ToTwo);
        var rules = _switch.Rules.ToHashSet();
        _switch.Rules.RemoveRange(_switch.Rules.Count - 3, 3);
        _switch.Groups.Add(TableLayout.GroupFor(ToTyo, TableLayout.FirstGroup));
        _switch.Rules.AddRange(TableLayout.RulesFor(Tyo, TrafficClass.Interactive, TableLayout.FirstGroup, Ams));

        Run(TableDiff.ForRepair(Tables()));

        Assert.Equal(rules, _switch.Rules.ToHashSet());
        Assert.Empty(_switch.Groups);
    }

    [Fact]
    public void Repair_does_not_guess_the_tunnel_of_a_lost_range_whose_room_stays_counted()
    {
        var split = ToNyc with { Destination = "tyo" };
        Put(split);
        _switch.Rules.RemoveAt(TableLayout.FixedEntries);

        Assert.Empty(TableDiff.ForRepair(Tables()).Phases);

        var table = Tables().Model;
        Assert.Equal([new(16, 2, 5), new(17, 3, 2), Bucket.Nowhere], Assert.Single(table.Ingress).Buckets.ToList());
        Assert.Equal(TableLayout.FixedEntries + Ranges, table.Entries);
        Assert.Equal(1, Put(split));
    }

    [Fact]
    public void A_new_flow_that_got_only_some_ranges_is_taken_back_and_a_removed_one_leaves_nothing()
    {
        var before = Tables();
        Put(ToTwo);
        Put(ToTyo);
        _switch.Rules.RemoveAt(TableLayout.FixedEntries);

        Run(TableDiff.ForRollback(before, Tables()));

        Assert.Equal([ToTyo], Tables().Model.Ingress.ToList());
        Assert.Equal(Ranges, Put(ToTyo with { Buckets = [] }));
        Assert.Equal(TableLayout.FixedRules.ToList(), _switch.Rules);
    }

    [Fact]
    public void Weights_or_prefixes_that_the_ranges_cannot_divide_are_refused_and_nothing_is_sent()
    {
        var edit = TableDiff.ForChange(
            new(Sample.Network, Device, [], []), new() { Ingress = [ToNyc, ToTyo with { Buckets = [new(16, 2, 2), new(17, 3, 1)] }] });

        Assert.Empty(edit.Phases);
        Assert.Collection(
            edit.Refusals,
            refusal => Assert.Contains("192.0.2.7/32 has too few addresses for 8 ranges", refusal),
            refusal => Assert.Contains("weights do not divide 8 address ranges", refusal));
    }

    private static uint LabelOf(FlowEntry rule) =>
        rule.Instructions.OfType<ApplyActions>().Single().Actions.OfType<SetMplsLabelAction>().Single().Label;

    private static IngressRule RandomSplit(Random random, string destination)
    {
        var counts = random.GetItems(random.GetItems<uint>([16, 17, 18, 19], random.Next(1, 5)), Ranges).CountBy(label => label).ToList();
        var divisor = Enumerable.Range(1, Ranges).Last(number => counts.TrueForAll(count => count.Value % number == 0));
        return new(destination, TrafficClass.Elastic, [.. counts.OrderBy(count => count.Key)
            .Select(count => new Bucket(count.Key, 2 + (count.Key % 2), (ushort)(count.Value / divisor)))]);
    }

    /// <summary>For each prefix, how many of eight evenly spaced addresses in it get each label. Each must meet just one rule.</summary>
    private int[][] Counts(Site site) => [.. site.Prefixes.Select(MaskedAddress.Of).Select(prefix =>
    {
        var (first, mask) = prefix;
        var labels = Enumerable.Range(0, Ranges).Select(at => first + ((~mask + 1) / Ranges * (uint)at)).Select(address => LabelOf(
            Assert.Single(_switch.Rules, rule => rule.Match.Ipv4Destination is var (value, bits) && (address & bits) == value))).ToList();
        return Enumerable.Range(16, 4).Select(label => labels.Count(found => found == label)).ToArray();
    })];

    private void AssertReadsAs(int[][] counts, Site site)
    {
        var table = Tables().Model;
        var buckets = Assert.Single(table.Ingress).Buckets;
        var agree = counts.All(other => other.SequenceEqual(counts[0]));
        var scale = agree ? Ranges / buckets.Sum(bucket => bucket.Weight) : 1;
        Assert.Equal(TableLayout.FixedEntries + TableLayout.EntriesPerIngress(site, Device), table.Entries);
        Assert.Equal(!agree, buckets.Contains(Bucket.Nowhere));
        Assert.Equal(
            Enumerable.Range(0, 4).Select(tunnel => counts.Max(prefix => prefix[tunnel])),
            Enumerable.Range(16, 4).Select(label => buckets.FirstOrDefault(bucket => bucket.Label == label).Weight * scale));
    }

    private InstalledTables Tables() => new(With(Tyo, Two), Device, _switch.Rules, _switch.Groups);

    private int Put(IngressRule rule) => Run(TableDiff.ForChange(Tables(), new() { Ingress = [rule] }));

    private int Run(TableEdit edit) =>
        edit.Phases.SelectMany(phase => phase).ToList().Count(operation => !_switch.Answer(operation.Message).Any());
}
