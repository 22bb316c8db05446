using SwanOrleans.Model;
using static SwanOrleans.OpenFlow.Tests.HubRig;
using static SwanOrleans.OpenFlow.Tests.Sample;

namespace SwanOrleans.OpenFlow.Tests;

public sealed class SwitchDriverTests : IAsyncLifetime
{
    private readonly HubRig _rig = new();
    private readonly ScriptedSwitch _switch = new();
    private Task _serving = Task.CompletedTask;
    private SwitchDriver _driver = null!;

    public async ValueTask InitializeAsync()
    {
        _serving = _switch.ServeAsync(await _rig.ConnectAsync(Ams.DatapathId));
        _driver = NewDriver();
        await _driver.ClaimAsync(5, Token);
    }

    public async ValueTask DisposeAsync()
    {
        await _rig.DisposeAsync();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    [Fact]
    public async Task A_group_comes_before_its_rules_changes_alone_and_goes_after_them()
    {
        Assert.Equal("group Add | rule Add rule Add", await WritesOfAsync(new() { Ingress = [ToNyc] }));
        Assert.Equal("", await WritesOfAsync(new() { Ingress = [ToNyc] }));
        Assert.Equal("group Modify", await WritesOfAsync(new() { Ingress = [ToNyc with { Buckets = [new(16, 2, 1)] }] }));
        Assert.Equal(
            "rule DeleteStrict rule DeleteStrict | group Delete", await WritesOfAsync(new() { Ingress = [ToNyc with { Buckets = [] }] }));
    }

    [Fact]
    public async Task Removals_make_room_before_additions_are_sent()
    {
        _switch.Room = 1;
        await _driver.ApplyAsync(new() { PutLabels = [new(16, 2)] }, Token);
        Assert.Equal("rule DeleteStrict | rule Add", await WritesOfAsync(new() { PutLabels = [new(17, 2)], RemoveLabels = [16] }));
    }

    [Fact]
    public async Task A_full_table_is_reported_in_words_and_leaves_no_half_of_an_ingress_rule()
    {
        _switch.Room = 3;

        var result = await _driver.ApplyAsync(new() { PutLabels = [new(16, 2)], Ingress = [ToNyc] }, Token);

        Assert.Equal(
            "Could not install the split of elastic traffic to nyc on ams: the table is full (OpenFlow error 5, 1).",
            Assert.Single(result.Errors));
        Assert.Equal((new LabelRule(16, 2), 1), (Assert.Single(result.Table.Labels), result.Table.Entries));
    }

    [Fact]
    public async Task A_refused_group_gets_no_rules_and_does_not_stop_the_others()
    {
        _switch.Script = message => message is GroupMod { Group.Buckets.Count: 2 } ? [new ErrorMessage(ErrorCode.OutOfBuckets)] : null;

        var result = await _driver.ApplyAsync(new() { Ingress = [ToNyc, ToTyo] }, Token);

        Assert.Contains("too many buckets", Assert.Single(result.Errors));
        Assert.Equal((ToTyo, 2), (Assert.Single(result.Table.Ingress), result.Table.Entries));
    }

    [Fact]
    public async Task Nothing_is_written_before_a_claim_or_after_a_stale_one()
    {
        var change = new TableChange { PutLabels = [new(16, 2)] };
        await Assert.ThrowsAsync<InvalidOperationException>(() => NewDriver().ApplyAsync(change, Token));

        _switch.Script = message => message is RoleRequest ? [new ErrorMessage(ErrorCode.StaleGeneration)] : null;
        await Assert.ThrowsAsync<StaleEpochException>(() => _driver.ClaimAsync(6, Token));
        await Assert.ThrowsAsync<InvalidOperationException>(() => _driver.RepairAsync(Token));
        Assert.Empty(_switch.Rules);
    }

    [Fact]
    public async Task A_master_deposed_from_another_connection_learns_that_its_epoch_is_stale()
    {
        _switch.Script = message => message is FlowMod ? [new ErrorMessage(ErrorCode.IsSlave)] : null;
        Assert.Equal(5UL, (await Assert.ThrowsAsync<StaleEpochException>(() => _driver.RepairAsync(Token))).Epoch);
    }

    [Fact]
    public async Task An_old_master_cannot_write_through_the_connection_of_the_new()
    {
        await NewDriver().ClaimAsync(6, Token);
        await Assert.ThrowsAsync<StaleEpochException>(() => _driver.RepairAsync(Token));
        Assert.Empty(_switch.Rules);
    }

    [Fact]
    public async Task Repair_fails_aloud_without_room_for_the_fixed_rules_and_writes_nothing_once_they_are_there()
    {
        _switch.Room = TableLayout.FixedEntries - 2;
        Assert.Contains("the table is full", (await Assert.ThrowsAsync<SwitchRefusedException>(() => _driver.RepairAsync(Token))).Message);

        _switch.Room = TableLayout.FixedEntries;
        Assert.Equal(TableLayout.FixedEntries, (await _driver.RepairAsync(Token)).Table.Entries);

        _switch.Received.Clear();
        await _driver.RepairAsync(Token);
        Assert.Equal("", _switch.Writes);
    }

    [Fact]
    public async Task A_switch_without_a_queue_for_demoted_traffic_is_driven_all_the_same_and_passes_its_audit()
    {
        _switch.Script = message =>
            message is FlowMod { Entry.Match.MplsTc: TableLayout.DemotedTc } ? [new ErrorMessage(ErrorCode.BadQueue)] : null;

        var (table, _) = await _driver.RepairAsync(Token);

        Assert.Equal(TableLayout.FixedEntries - 1, table.Entries);
        Assert.True(await _driver.StillHoldsAsync(table, Token));
    }

    [Theory]
    [InlineData("a bucket's weight")]
    [InlineData("a rule's actions")]
    [InlineData("a stray group")]
    public async Task A_small_change_after_many_equal_readings_is_seen_and_repaired(string what)
    {
        await _driver.RepairAsync(Token);
        var table = (await _driver.ApplyAsync(new() { Ingress = [ToNyc] }, Token)).Table;
        Assert.True(await _driver.StillHoldsAsync(table, Token) && await _driver.StillHoldsAsync(table, Token));

        var group = _switch.Groups[0];
        switch (what)
        {
            case "a bucket's weight":
                _switch.Groups[0] = group with { Buckets = [group.Buckets[0] with { Weight = 77 }, .. group.Buckets.Skip(1)] };
                break;
            case "a rule's actions":
                _switch.Rules[0] = _switch.Rules[0] with { Instructions = [] };
                break;
            default:
                _switch.Groups.Add(group with { GroupId = group.GroupId + 1 });
                break;
        }

        Assert.False(await _driver.StillHoldsAsync(table, Token));
        Assert.True(await _driver.StillHoldsAsync((await _driver.RepairAsync(Token)).Table, Token));
    }

    [Fact]
    public async Task A_switch_is_asked_for_its_meters_once_a_connection_and_has_none_if_it_refuses()
    {
        var result = await _driver.ApplyAsync(new() { Ingress = [ToNyc with { Excess = new([new(1000, [])], []) }] }, Token);
        await NewDriver().ReadAsync(Token);

        Assert.EndsWith("the switch has no meters.", Assert.Single(result.Errors));
        Assert.Equal((Metering.None, 1), (_driver.Metering, _switch.Received.OfType<MeterFeaturesRequest>().Count()));
    }

    [Fact]
    public async Task What_a_timed_out_change_did_is_seen_by_the_next()
    {
        using var timeout = new CancellationTokenSource();
        _switch.Script = message =>
        {
            if (message is GroupMod)
            {
                timeout.Cancel();
            }

            return null;
        };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _driver.ApplyAsync(new() { Ingress = [ToNyc] }, timeout.Token));

        Assert.Equal(1, (await _driver.ReadAsync(Token)).Entries);
        var result = await _driver.ApplyAsync(new() { Ingress = [ToNyc] }, Token);
        Assert.Equal((ToNyc, TableLayout.EntriesPerIngress(Nyc)), (Assert.Single(result.Table.Ingress), result.Table.Entries));
    }

    [Fact]
    public async Task A_connection_lost_before_the_answer_throws_then_and_ever_after()
    {
        _switch.Script = _ => throw new IOException("The power has failed.");
        await Assert.ThrowsAnyAsync<IOException>(() => _driver.ReadAsync(Token));
        await Assert.ThrowsAnyAsync<IOException>(() => _driver.ReadAsync(Token));
    }

    [Fact]
    public async Task Tables_longer_than_one_message_are_read_whole()
    {
        ImmutableArray<LabelRule> labels = [.. Enumerable.Range(16, 5000).Select(label => new LabelRule((uint)label, 2))];
        var result = await _driver.ApplyAsync(new() { PutLabels = labels }, Token);
        Assert.Equal<LabelRule>(labels.ToList(), result.Table.Labels.ToList());
    }

    [Fact]
    public async Task A_counter_adds_up_the_prefixes_of_its_destination()
    {
        await _driver.ApplyAsync(new() { Ingress = [ToNyc], PutLabels = [new(16, 2)] }, Token);
        Assert.Equal(
            new("nyc", TrafficClass.Elastic, 200, TimeSpan.FromSeconds(5)),
            Assert.Single((await _driver.SurveyAsync(Token)).Counters));
    }

    [Fact]
    public async Task A_port_is_down_when_it_has_no_link_is_switched_off_or_is_missing()
    {
        _switch.Ports.AddRange([new(1, "p1", default, PortConfig.Down), new(2, "p2", PortState.LinkDown)]);
        Assert.Equal([1u, 2u, 3u], (await _driver.ReadDownPortsAsync(Token)).Order());
    }

    [Fact]
    public async Task A_port_that_the_network_does_not_use_is_no_failure()
    {
        _switch.Ports.AddRange([new(1, "p1", default), new(2, "p2", default), new(3, "p3", default), new(4, "p4", PortState.LinkDown)]);
        Assert.Empty(await _driver.ReadDownPortsAsync(Token));
    }

    [Fact]
    public async Task A_switch_without_weighted_groups_is_told_the_cure_and_works_with_it()
    {
        _switch.Script = message => message is GroupMod ? [new ErrorMessage(ErrorCode.WeightUnsupported)] : null;
        Assert.Contains("'split: ranges'", Assert.Single((await _driver.ApplyAsync(new() { Ingress = [ToTyo] }, Token)).Errors));
        _switch.Script = message => message is GroupMod or GroupDescriptionRequest ? [new ErrorMessage(ErrorCode.BadMultipart)] : null;
        Assert.Contains("'split: ranges'", (await Assert.ThrowsAsync<SwitchRefusedException>(() => _driver.ReadAsync(Token))).Message);

        _driver = new(_rig.Hub.Find(Ams.DatapathId)!, Sample.Network, Ams with { Ranges = 2 });
        await _driver.ClaimAsync(5, Token);

        Assert.Equal("rule Add rule Add", await WritesOfAsync(new() { Ingress = [ToTyo] }));
        Assert.Equal(
            "rule ModifyStrict", await WritesOfAsync(new() { Ingress = [ToTyo with { Buckets = [new(18, 3, 1), new(19, 2, 1)] }] }));
        Assert.Equal(200UL, Assert.Single((await _driver.SurveyAsync(Token)).Counters).Bytes);
    }

    private SwitchDriver NewDriver() => new(_rig.Hub.Find(Ams.DatapathId)!, Sample.Network, Ams);

    private async Task<string> WritesOfAsync(TableChange change)
    {
        _switch.Received.Clear();
        Assert.Empty((await _driver.ApplyAsync(change, Token)).Errors);
        return _switch.Writes;
    }
}
