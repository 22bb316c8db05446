using System.Net;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Rig;
using SwanOrleans.Rig.Packets;
using static SwanOrleans.Lab.Tests.Labs;

namespace SwanOrleans.Lab.Tests;

/// <summary>The hub and the driver against two bridges: a dials two hubs, and the first of them dials b.</summary>
public sealed class RealSwitchTests : IAsyncDisposable
{
    private const uint Label = 70_000;

    private readonly SwitchHub _hub = new(TimeProvider.System) { EchoInterval = TimeSpan.FromSeconds(1) };
    private readonly SwitchHub _rival = new(TimeProvider.System);
    private readonly Network _network = Read($$"""
        sites:
          - {name: a}
          - {name: b, switches: [{name: b, datapathId: 0xfedcba9876543210, address: "tcp:127.0.0.1:{{FreePorts.Next()}}"}]}
        links: [{from: a, to: b, capacity: 20}]
        """);

    private NetworkLab? _lab;

    private NetworkLab Lab => _lab!;

    [Fact]
    public async Task A_stale_claim_and_a_deposed_master_are_refused()
    {
        await BuildAsync();
        var (old, next) = (await ClaimAsync(_hub, "a", 5), await DriverAsync(_rival, "a"));

        await Assert.ThrowsAsync<StaleEpochException>(() => next.ClaimAsync(4, Token));
        await next.ClaimAsync(6, Token);

        await Assert.ThrowsAsync<StaleEpochException>(() => old.ApplyAsync(new() { PutLabels = [new(Label, 2)] }, Token));
        Assert.Empty((await next.ReadAsync(Token)).Labels);
    }

    [Fact]
    public async Task A_shadow_reads_a_switch_and_leaves_it_its_master_and_its_tables()
    {
        await BuildAsync();
        var (_, master) = await LayTunnelAsync();
        var before = await master.ReadAsync(Token);
        await using var readOnly = new SwitchHub(TimeProvider.System) { IsReadOnly = true };
        readOnly.Expect(_network.Switches);
        var shadow = await DriverAsync(readOnly, "b");

        await Assert.ThrowsAsync<InvalidOperationException>(() => shadow.ClaimAsync(9, Token));
        Assert.True(before.HasRulesOf((await shadow.ReadAllCountersAsync(Token)).Table));
        await Lab.SetLinkUpAsync(_network.Wires[0], false);
        await Eventually.TrueAsync(async () => (await shadow.ReadDownPortsAsync(Token)).Contains(2));

        Assert.True(await master.StillHoldsAsync(before, Token));
        Assert.Empty((await master.ApplyAsync(new() { RemoveLabels = [Label] }, Token)).Table.Labels);
        await master.ClaimAsync(1, Token);
    }

    [Fact]
    public async Task Five_thousand_labels_read_back_in_several_parts_and_a_full_table_says_so()
    {
        await BuildAsync();
        var driver = await ClaimAsync(_hub, "b", 1);
        await Lab.Ovs.VsctlAsync("-- --id=@t create flow_table flow_limit=5000 -- set bridge b flow_tables:1=@t".Split(' '));
        ImmutableArray<LabelRule> labels = [.. Enumerable.Range(0, 5000).Select(at => new LabelRule(LabelRule.LastLabel - (uint)at, 2))];

        var fits = await driver.ApplyAsync(new() { PutLabels = labels }, Token);
        var overflows = await driver.ApplyAsync(new() { PutLabels = [new(Label, null)] }, Token);

        Assert.Empty(fits.Errors);
        Assert.Equal(labels.Reverse(), overflows.Table.Labels);
        Assert.True(overflows.IsFull);
        Assert.Equal([$"Could not install label {Label} on b: the table is full (OpenFlow error 5, 1)."], overflows.Errors);
    }

    [Fact]
    public async Task Rules_groups_and_ports_count_the_same_real_packets()
    {
        await BuildAsync();
        var (a, _) = await LayTunnelAsync();
        int sent;
        await using (var stream = new Datagrams(Lab, new("a", "b", TrafficClass.Elastic), 1))
        {
            await DeliverAsync(stream);
            sent = stream.Sent;
        }

        await Eventually.TrueAsync(async () =>
        {
            var (rule, all) = ((await a.SurveyAsync(Token)).Counters.Single(), await a.ReadAllCountersAsync(Token));
            var packets = all.Ports.Single(port => port.Port == 2).SentPackets;
            return packets >= (ulong)sent && rule.Bytes == 250 * packets && all.Buckets.Single().Sent == new Counter(packets, rule.Bytes);
        });
    }

    [Fact]
    public async Task A_mark_chooses_the_burst_route_and_a_meter_holds_one_source_to_its_rate()
    {
        await BuildAsync();
        var (a, b) = await LayTunnelAsync();
        var (interactive, background) = (new FlowKey("a", "b", TrafficClass.Interactive), new FlowKey("a", "b", TrafficClass.Background));
        var offenders = IPNetwork.Parse("10.1.2.0/24");
        IngressRule bursting = new("b", interactive.Class, [new(Label, 2, 1)]) { Excess = new([], [new(Label + 1, 2, 1)]) };
        IngressRule policed = new("b", background.Class, [new(Label, 2, 1)]) { Excess = new([new(100, [offenders])], []) };
        await b.ApplyAsync(new() { PutLabels = [new(Label + 1, null)] }, Token);
        var result = await a.ApplyAsync(new() { Ingress = [bursting, policed] }, Token);
        Assert.Equal((Metering.Drop, bursting, policed), (a.Metering, result.Table.Ingress[0], result.Table.Ingress[2]));
        Assert.True(await a.StillHoldsAsync(result.Table, Token));

        // The two streams differ in the size of their frames, so a bucket's counters show whose packets it has taken.
        await using var normal = new Datagrams(Lab, interactive, 1, frameBytes: 250);
        await using var burst = new Datagrams(Lab, interactive, 1, frameBytes: 251, dscp: Excess.BurstDscp);
        await using var honest = new Datagrams(Lab, background, 1);
        await using var offender = new Datagrams(Lab, background, 1, subnet: 2);
        await DeliverAsync(normal, burst, honest);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var held = await Datagrams.DuringAsync([offender], async () =>
        {
            var goal = offender.Sent + 500;
            await Eventually.TrueAsync(() => offender.Sent >= goal);
            clock.Stop();
        });

        // 100 kbps are 50 of these frames a second, and the meter's bucket holds a second's worth.
        Assert.InRange(held.Sent - held.Lost, 25, 50 * (clock.Elapsed.TotalSeconds + 1));
        var counters = await a.ReadAllCountersAsync(Token);
        var (within, above) = (SentBy(counters.Buckets), SentBy(counters.ExcessBuckets));
        Assert.Equal((250.0, 251.0), ((double)within.Bytes / within.Packets, (double)above.Bytes / above.Packets));
        var offered = counters.Ingress.SelectMany(counter => counter.Meters).Single();
        Assert.Equal(offenders, offered.Sources.Single());
        Assert.InRange(offered.Bytes, 250UL * (ulong)held.Lost, 250UL * (ulong)offender.Sent);

        foreach (var excess in new[] { new Excess([new(200, [offenders]), new(5000, [])], []), null })
        {
            var change = new TableChange { Ingress = [policed with { Excess = excess }] };
            Assert.True(change.NotIn((await a.ApplyAsync(change, Token)).Table).IsEmpty);
        }

        await DeliverAsync(offender);

        static Counter SentBy(IEnumerable<BucketCounter> buckets) =>
            buckets.Single(row => row.Class == TrafficClass.Interactive).Sent!.Value;
    }

    [Fact]
    public async Task A_cut_cable_is_announced_by_both_ends()
    {
        await BuildAsync();
        var (a, b) = await LayTunnelAsync();
        Assert.Empty((await a.ReadDownPortsAsync(Token)).Intersect([1u, 2u]));
        var announced = new System.Collections.Concurrent.ConcurrentDictionary<ulong, bool>();
        _hub.Changed += datapathId => announced[datapathId] = true;

        await Lab.SetLinkUpAsync(_network.Wires[0], false);

        await Eventually.TrueAsync(async () => announced.Count == 2
            && (await a.ReadDownPortsAsync(Token)).Contains(2) && (await b.ReadDownPortsAsync(Token)).Contains(2));
    }

    [Fact]
    public async Task Wireshark_decodes_all_that_the_controller_sends()
    {
        await BuildAsync(connects: false);
        await using var capture = await Capture.StartAsync(Lab, Path.Combine(Folder("codec"), "openflow.pcapng"), Token);
        _hub.Expect(_network.Switches);
        var (a, b) = await LayTunnelAsync();
        await Eventually.TrueAsync(async () =>
        {
            await Task.WhenAll(a.ProbeAsync(Token), b.ProbeAsync(Token));
            return a.Wiring.Ports.Single() == new PortWiring(2, "b port 2", "b port 2") && b.Wiring.Ports.Single().Heard == "a port 2";
        });
        await Task.WhenAll(a.ReadAllCountersAsync(Token), a.ReadDownPortsAsync(Token));
        var policed = new IngressRule("b", TrafficClass.Background, [new(Label, 2, 24)])
        {
            Excess = new([new(700, [IPNetwork.Parse("10.1.2.0/24")])], []),
        };
        await a.ApplyAsync(new() { Ingress = [policed] }, Token);
        await a.ApplyAsync(new() { Ingress = [new("b", TrafficClass.Elastic, []), policed with { Buckets = [] }] }, Token);
        await Task.Delay(2 * _hub.EchoInterval, Token);

        Assert.Empty(await capture.ReadAsync("openflow_v4 && (_ws.malformed || _ws.expert.severity == error)", "frame.number", Token));
        Assert.Equal("0 2 3 5 6 9 10 13 14 15 18 19 20 21 24 25 29", await DistinctAsync("openflow_v4.type", but: "12"));
        Assert.Equal("1 4 6 7 10 11 13", await DistinctAsync("openflow_v4.multipart_request.type"));
        Assert.Equal("0 19 20 21 22 25", await DistinctAsync("openflow_v4.action.type"));
        Assert.Equal("1 2 4 6", await DistinctAsync("openflow_v4.instruction.type"));
        Assert.Equal("700", await DistinctAsync("openflow_v4.meter_band.rate"));
        Assert.Equal("24", await DistinctAsync("openflow_v4.bucket.weight"));
        Assert.Equal(["2"], (await capture.ReadAsync("openflow_v4.type == 13", "lldp.port.id", Token)).Distinct());

        async Task<string> DistinctAsync(string field, string but = "") =>
            string.Join(' ', (await capture.ReadAsync(field, field, Token)).Except([but]).Select(int.Parse).Order());
    }

    public async ValueTask DisposeAsync()
    {
        await _hub.DisposeAsync();
        await _rival.DisposeAsync();
        await (_lab?.DisposeAsync() ?? default);
    }

    private async Task BuildAsync(bool connects = true)
    {
        var anywhere = new IPEndPoint(IPAddress.Loopback, 0);
        _hub.Expect(connects ? _network.Switches : []);
        _rival.Expect(_network.Switches.Take(connects ? 1 : 0));
        _lab = await NetworkLab.StartAsync(_network, Options() with { Controllers = [_hub.Listen(anywhere), _rival.Listen(anywhere)] });
    }

    private async Task<(SwitchDriver A, SwitchDriver B)> LayTunnelAsync()
    {
        var (a, b) = (await ClaimAsync(_hub, "a", 1), await ClaimAsync(_hub, "b", 1));
        Assert.Empty((await b.ApplyAsync(new() { PutLabels = [new(Label, null)] }, Token)).Errors);
        Assert.Empty((await a.ApplyAsync(new() { Ingress = [new("b", TrafficClass.Elastic, [new(Label, 2, 24)])] }, Token)).Errors);
        return (a, b);
    }

    private async Task<SwitchDriver> ClaimAsync(SwitchHub hub, string name, ulong epoch)
    {
        var driver = await DriverAsync(hub, name);
        await driver.ClaimAsync(epoch, Token);
        await driver.RepairAsync(Token);
        return driver;
    }

    private async Task<SwitchDriver> DriverAsync(SwitchHub hub, string name)
    {
        var device = _network.FindSwitch(name)!;
        await Eventually.TrueAsync(() => hub.Find(device.DatapathId) is not null);
        return new SwitchDriver(hub.Find(device.DatapathId)!, _network, device);
    }
}
