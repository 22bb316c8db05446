using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;
using static SwanOrleans.Lab.Tests.Labs;

namespace SwanOrleans.Lab.Tests;

public sealed class BurstRouteTests
{
    private const int DirectPort = 2;
    private const int DetourPort = 3;

    private static readonly FlowKey Interactive = new("a", "b", TrafficClass.Interactive);

    [Fact]
    public async Task With_the_controller_dead_a_burst_takes_the_burst_route_and_normal_traffic_stays_where_it_was()
    {
        await using var testbed = await Testbed.StartAsync(Read(Triangle), Options(), TimeSpan.FromSeconds(1), Folder("bursts"), Token);
        await testbed.Api.PutAsync("services/web", """{"class": "interactive"}""", Token);
        var host = testbed.Lab.Host("a");
        await using var agent = testbed.StartAgent(host, "web=port:1-65535");
        await using var normal = Stream(1.5);
        await using (Stream(4.5))
        {
            await PlannedAsync(planned => planned.Flow.PeakMbps > 5);
        }

        await PlannedAsync(planned => planned.RateMbps is > 1.4 and < 2);
        await testbed.Api.PutAsync("policy", """{"bursts": 1, "burstPenalty": 3}""", Token);
        await testbed.WaitAsync(
            "switches/a", state => Ports(state, "tunnels") is [DirectPort] && Ports(state, "excessTunnels").Contains(DetourPort), Token);
        await Eventually.TrueAsync(async () => await MarkedAboveMbpsAsync() is > 1.4 and < 2);
        await testbed.KillControllerAsync();

        var quiet = await CountAsync(normal);
        await using var burst = Stream(4.5);
        var bursting = await CountAsync(normal, burst);

        Assert.True(quiet.Detour < 0.1 * quiet.Direct, $"{quiet}");
        Assert.True(bursting.Detour > bursting.Direct / 3 && bursting.Direct > 0.9 * quiet.Direct, $"{bursting} after {quiet}");

        Datagrams Stream(double rateMbps) => new(testbed.Lab, Interactive, rateMbps, frameBytes: 1000);

        Task PlannedAsync(Func<PlannedFlow, bool> condition) => Eventually.TrueAsync(async () =>
            (await testbed.GetPlanAsync(Token)).Flows.Any(planned => planned.Flow.Key == Interactive && condition(planned)));

        async Task<double?> MarkedAboveMbpsAsync()
        {
            var limit = Regex.Match(await Programs.RunAsync([.. host.Namespace.Enter, "nft", "list", "ruleset"]), @"over (\d+) (k?)bytes");
            return limit.Success ? Number(limit) * (limit.Groups[2].Length > 0 ? 1024 : 1) * 8 / 1e6 : null;
        }

        // The packets that leave each port of a, while the normal stream sends 512 and none is lost.
        async Task<(double Direct, double Detour)> CountAsync(params Datagrams[] streams)
        {
            var (before, goal) = ((Direct: await SentAsync(DirectPort), Detour: await SentAsync(DetourPort)), normal.Sent + 512);
            Assert.Equal(0, (await Datagrams.DuringAsync(streams, () => Eventually.TrueAsync(() => normal.Sent >= goal))).Lost);
            return (await SentAsync(DirectPort) - before.Direct, await SentAsync(DetourPort) - before.Detour);
        }

        async Task<double> SentAsync(int port) =>
            Number(Regex.Match(await testbed.Lab.Ovs.OfctlAsync("dump-ports", "a", $"{port}"), @"tx pkts=(\d+)"));
    }

    private static double Number(Match match) => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);

    private static int[] Ports(JsonElement state, string tunnels) => [.. state.GetProperty(tunnels).EnumerateArray()
        .Where(tunnel => tunnel.GetProperty("destination").ValueEquals("b"))
        .Select(tunnel => tunnel.GetProperty("port").GetInt32()).Distinct()];
}
