using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Tests;

/// <summary>The controller's layout of an excess, on emulated switches.</summary>
public sealed class ExcessTests : IAsyncDisposable
{
    private static readonly FlowKey Interactive = new("a", "b", TrafficClass.Interactive);
    private static readonly FlowKey Elastic = new("a", "b", TrafficClass.Elastic);
    private static readonly FlowKey Background = new("a", "b", TrafficClass.Background);
    private static readonly IPNetwork Offenders = IPNetwork.Parse("10.97.5.0/24");

    private readonly DrivenNetwork _net = new("a-u:5000 u-b a-v v-b");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private Observer Observer => _net.Observer;

    [Fact]
    public async Task What_exceeds_the_meter_takes_the_burst_route_and_counts_for_nothing()
    {
        await PutAsync(Interactive, new([new(300_000, [])], await _net.LayAsync(("a v b", 1))));
        _net.Believe(Interactive, 250);

        _net.Emulated.SetSending("host", Interactive, 280, null);
        AssertNear([280, 0], Observer.QueueMbps("u>b", 0), Observer.QueueMbps("v>b", 0));

        _net.Emulated.SetSending("host", Interactive, 1000, null);
        AssertNear([300, 700], Observer.QueueMbps("u>b", 0), Observer.QueueMbps("v>b", 0));
        AssertNear([250, 0, 1000], Observer.LoadMbps("u>b"), Observer.LoadMbps("v>b"), Observer.DeliveredMbps("host", Interactive));
        Assert.Empty(Observer.Breaches);

        await _net.RemoveLabelAsync("a v b", "v");
        Assert.Equal([2], _net.BrokenRules);
    }

    [Fact]
    public async Task Without_meters_the_hosts_mark_chooses_the_route()
    {
        _net.Emulated.Switch("a").Metering = Metering.None;
        await PutAsync(Interactive, new([], await _net.LayAsync(("a v b", 1))));
        _net.Believe(Interactive, 500);
        _net.Emulated.SetTraits("burst", new() { MarksBurst = true });

        _net.Emulated.SetSending("host", Interactive, 200, null);
        _net.Emulated.SetSending("burst", Interactive, 600, null);

        AssertNear([200, 600, 0], Observer.QueueMbps("u>b", 0), Observer.QueueMbps("v>b", 0), Observer.LoadMbps("v>b"));
        Assert.Equal(Metering.None, (await _net.DriverAsync("a")).Metering);
    }

    [Theory]
    [InlineData(Metering.Remark, false, Metering.Remark, 200)]
    [InlineData(Metering.Drop, false, Metering.Drop, 0)]
    [InlineData(Metering.Remark, true, Metering.Drop, 0)]
    public async Task An_offender_gets_its_rate_and_at_most_what_is_spare(Metering offered, bool refuses, Metering found, double spareMbps)
    {
        (_net.Emulated.Switch("a").Metering, _net.Emulated.Switch("a").Faults.RefusesRemark) = (offered, refuses);
        await PutAsync(Elastic, null);
        await PutAsync(Background, null);
        _net.Send(Background, 400);
        _net.Send(Elastic, 300);
        Offend(Elastic, believedMbps: 400, grantMbps: 100, sentMbps: 1700);
        AssertNear([150, 0], Observer.DeliveredMbps("host", Elastic), Observer.DeliveredMbps("host", Background));

        await PutAsync(Elastic, new([new(100_000, [Offenders])], []));

        AssertNear([300, 400], Observer.DeliveredMbps("host", Elastic), Observer.DeliveredMbps("host", Background));
        AssertNear([100 + spareMbps, 800], Observer.DeliveredMbps("offender", Elastic), Observer.LoadMbps("u>b"));
        AssertNear([0, 400, 400, spareMbps], [.. Enumerable.Range(0, 4).Select(queue => Observer.QueueMbps("u>b", (uint)queue))]);
        Assert.Equal(found, (await _net.DriverAsync("a")).Metering);
        Assert.Empty(Observer.Breaches);
    }

    [Fact]
    public async Task Counters_run_on_through_a_new_excess_and_a_new_rate_is_one_operation()
    {
        await PutAsync(Background, null);
        _net.Send(Background, 8);
        Offend(Background, believedMbps: 9, grantMbps: 1, sentMbps: 16);
        _net.Time.Advance(TimeSpan.FromSeconds(2));
        await PutAsync(Background, new([new(1000, [Offenders])], []));
        _net.Time.Advance(TimeSpan.FromSeconds(1));
        var before = _net.Emulated.Switch("a").Operations;

        await PutAsync(Background, new([new(2000, [Offenders])], []));
        _net.Time.Advance(TimeSpan.FromSeconds(2));

        Assert.Equal(before + 1, _net.Emulated.Switch("a").Operations);
        AssertNear([10, 14], Observer.QueueMbps("u>b", 2), Observer.QueueMbps("u>b", 3));
        Assert.Equal(
            new("b", TrafficClass.Background, 15_000_000, TimeSpan.FromSeconds(5))
            {
                Meters = [new([Offenders], 6_000_000, TimeSpan.FromSeconds(3))],
            },
            Assert.Single((await (await _net.DriverAsync("a")).SurveyAsync(Token)).Counters));
    }

    public ValueTask DisposeAsync() => _net.DisposeAsync();

    private static void AssertNear(double[] expected, params double[] actual) =>
        Assert.Equal(expected, actual.Select(rate => Math.Round(rate, 6)));

    private void Offend(FlowKey flow, double believedMbps, double grantMbps, double sentMbps)
    {
        _net.Believe(flow, believedMbps);
        _net.Emulated.SetTraits("offender", new() { Address = IPAddress.Parse("10.97.5.9"), IgnoresGrant = true });
        _net.Emulated.RecordGrant("offender", flow, grantMbps, _net.Time.GetUtcNow().AddHours(1));
        _net.Emulated.SetSending("offender", flow, sentMbps, null);
    }

    private async Task PutAsync(FlowKey flow, Excess? excess) =>
        await _net.ApplyAsync("a", new() { Ingress = [new("b", flow.Class, await _net.LayAsync(("a u b", 1))) { Excess = excess }] });
}
