using System.Net;
using SwanOrleans.Model;
using static SwanOrleans.OpenFlow.Tests.Sample;

namespace SwanOrleans.OpenFlow.Tests;

public sealed class ExcessDiffTests
{
    private static readonly IPNetwork Service = IPNetwork.Parse("10.1.5.0/24");
    private static readonly IngressRule Policed = ToNyc with { Excess = new([new(500, [Service]), new(900, [])], []) };
    private static readonly IngressRule Bursting = ToTyo with { Excess = new([new(700, [])], [new(19, 2, 1)]) };

    private readonly ScriptedSwitch _switch = new();
    private MeterSupport _support = new(8, Drops: true, Remarks: true);

    public ExcessDiffTests()
    {
        _switch.Meters.Add(new(4));
        Run(TableDiff.ForRepair(Tables()));
        Run(TableDiff.ForChange(Tables(), new() { Ingress = [Policed, Bursting] }));
    }

    [Theory]
    [InlineData(100u, 0b110u, MeterOptions.Kbps, 4, Metering.Remark)]
    [InlineData(100u, 0b010u, MeterOptions.Kbps, 4, Metering.Drop)]
    [InlineData(100u, 0b110u, MeterOptions.Kbps, 3, Metering.None)]
    [InlineData(100u, 0b110u, MeterOptions.PacketsPerSecond, 4, Metering.None)]
    [InlineData(0u, 0b110u, MeterOptions.Kbps, 4, Metering.None)]
    public void Features_say_what_meters_can_be_used_for(uint meters, uint bands, MeterOptions options, byte tables, Metering metering) =>
        Assert.Equal(metering, MeterSupport.Of(new(meters, bands, options, 1), tables).Metering);

    [Fact]
    public void Removing_flows_leaves_nothing_but_the_fixed_rules_and_other_peoples_meters()
    {
        var edit = TableDiff.ForChange(Tables(), new() { Ingress = [Policed with { Buckets = [] }, Bursting with { Buckets = [] }] });

        Assert.Equal([0, 0, 0], edit.Phases.First().Select(operation => (int)((FlowMod)operation.Message).Entry.TableId));
        Run(edit);
        Assert.Equal(TableLayout.FixedEntries, Tables().Model.Entries);
        Assert.Equal([new(4)], _switch.Meters);
    }

    [Fact]
    public void A_twin_that_lags_behind_its_group_shows_its_labels_until_it_is_repaired()
    {
        var moved = Policed with { Buckets = [new(30, 2, 1)] };
        _switch.Answer(TableDiff.ForChange(Tables(), new() { Ingress = [moved] }).Phases.Single()[0].Message);

        var halfway = Tables().Model.Ingress[0];
        Assert.Equal([.. Policed.Buckets, Bucket.Nowhere], halfway.Excess!.Buckets.ToList());

        Run(TableDiff.ForRepair(Tables()));
        Assert.Equal([moved, Bursting], Tables().Model.Ingress.ToList());
    }

    [Fact]
    public void Whichever_rule_someone_removes_is_noticed_and_one_repair_leaves_whole_flows()
    {
        foreach (var rule in _switch.Rules.ToList())
        {
            var other = new ExcessDiffTests();
            other._switch.Rules.Remove(rule);
            Assert.NotEmpty(TableDiff.ForRepair(other.Tables()).Phases);

            other.Run(TableDiff.ForRepair(other.Tables()));

            var table = other.Tables().Model;
            Assert.Empty(TableDiff.ForRepair(other.Tables()).Phases);
            Assert.Equal(
                TableLayout.FixedEntries + table.Ingress.Sum(flow =>
                    TableLayout.EntriesPerIngress(Sample.Network.FindSite(flow.Destination)!) + TableLayout.EntriesPerExcess(flow)),
                table.Entries);
            Assert.Equal(table.Ingress.Sum(flow => flow.Excess?.Meters.Length) + 1, other._switch.Meters.Count);
        }
    }

    [Fact]
    public void An_excess_that_cannot_be_laid_out_is_refused_with_the_reason()
    {
        AssertRefused(Bursting with { Excess = new([], []) }, "no burst route");
        AssertRefused(Bursting with { Excess = new([], [new(3, 2, 1)]) }, "label 3 is outside");
        AssertRefused(Policed with { Excess = Bursting.Excess }, "only interactive traffic");
        AssertRefused(Policed with { Excess = new([], []) }, "no meter");
        AssertRefused(Policed with { Excess = new([new(1, [Service]), new(2, [Service])], []) }, "twice");
        AssertRefused(Policed with { Excess = new([new(1, [IPNetwork.Parse("2001:db8::/32")])], []) }, "not IPv4");
        AssertRefused(Policed with { Class = TrafficClass.Background }, "meter ids are taken");
        _support = _support with { Remarks = false };
        AssertRefused(Bursting, "cannot remark");

        void AssertRefused(IngressRule rule, string reason)
        {
            var edit = TableDiff.ForChange(Tables(), new() { Ingress = [rule] });
            Assert.Contains(reason, Assert.Single(edit.Refusals));
            Assert.Empty(edit.Phases);
        }
    }

    private InstalledTables Tables() => new(Sample.Network, Ams, _switch.Rules, _switch.Groups, _support, _switch.Meters);

    private void Run(TableEdit edit) =>
        Assert.Empty(edit.Phases.SelectMany(phase => phase).SelectMany(operation => _switch.Answer(operation.Message)));
}
