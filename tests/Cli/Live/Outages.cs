using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>What operators and accidents do to a live system, and what comes of it.</summary>
internal static class Outages
{
    public const string TwoSwitchTriangle = """
        sites: [{name: a, switches: 2}, {name: m, switches: 2}, {name: b, switches: 2}]
        links: [{from: a, to: m, capacity: 1000}, {from: m, to: b, capacity: 1000}, {from: a, to: b, capacity: 1000}]
        """;

    public const string EveryClass = "source,destination,class,rate\na,b,interactive,100\na,b,elastic,200\na,b,background,5000";

    public static TimeSpan Hour { get; } = TimeSpan.FromHours(1);

    /// <summary>For a cluster in the test's process that loses no silo. One that a stall got evicted would end the process.</summary>
    public static FailoverOptions PatientFailover { get; } =
        new() { Lease = TimeSpan.FromSeconds(5), ProbeTimeout = TimeSpan.FromSeconds(15) };

    /// <summary>Starts a system in which every round has to be asked for, and waits until it knows its interactive traffic.</summary>
    public static async Task<LiveSystem> StartAsync(
        string network, string demands, Action<ControlOptions>? adjust = null, string method = Policy.Dynamic, string? data = null)
    {
        var system = await LiveSystem.StartAsync(network, demands, data: data, policy: new() { Method = method }, adjust: control =>
        {
            control.Period = Hour;
            adjust?.Invoke(control);
        });
        await Eventually.TrueAsync(() => !system.Rounds.IsEmpty);
        await Eventually.TrueAsync(async () => (await system.RoundAsync()).Plan.Flows.All(planned =>
            planned.Flow.Class != TrafficClass.Interactive
            || Math.Abs(planned.Flow.DemandMbps - system.Network.Observer.SendingMbps(planned.Flow.Key)) < 1));
        return system;
    }

    /// <param name="target">Such as <c>links/a&gt;b</c>.</param>
    public static Task<HttpResponseMessage> DrainAsync(this LiveSystem system, string target) => system.PutAsync(RouteOf(target), "");

    public static Task<HttpResponseMessage> UndrainAsync(this LiveSystem system, string target) =>
        system.Http.DeleteAsync($"api/v1/{RouteOf(target)}", TestContext.Current.CancellationToken);

    public static Task DrainedAsync(this LiveSystem system, string name) =>
        Eventually.TrueAsync(async () => await system.ReadAsync("drains", name, "state") == "drained", $"{name} is drained");

    public static async Task DrainWaitsAsync(this LiveSystem system, string name, string reason)
    {
        await Eventually.TrueAsync(
            async () => (await system.ReadAsync("drains", name, "reason"))?.Contains(reason, StringComparison.Ordinal) == true, reason);
        Assert.Equal("draining", await system.ReadAsync("drains", name, "state"));
    }

    public static Task LinkIsAsync(this LiveSystem system, string wire, string state) =>
        Eventually.TrueAsync(async () => await system.ReadAsync("links", wire, "state") == state, $"{wire} is {state}");

    /// <summary>Waits until all that each class would send between two sites arrives.</summary>
    public static Task DeliversAsync(this LiveSystem system, string source, string destination, params TrafficClass[] classes) =>
        Eventually.TrueAsync(() => system.Delivers(source, destination, classes), $"delivery from {source} to {destination}");

    /// <param name="classes">All, if none is given.</param>
    public static bool Delivers(this LiveSystem system, string source, string destination, params TrafficClass[] classes) =>
        (classes is [] ? [.. TrafficClasses.ByPriority] : classes)
            .All(trafficClass => system.Network.Observer.DeliveredShare(new(source, destination, trafficClass)) > 1 - 1e-9);

    /// <summary>
    /// Waits until the background traffic from a to b is about this much, and the round is over. An operation that is on its way when a
    /// failure strikes can add to the overload, and the observer would count that as a breach.
    /// </summary>
    public static async Task SettlesAtAsync(this LiveSystem system, double rateMbps)
    {
        await Eventually.TrueAsync(
            () => Math.Abs(system.Network.Observer.SendingMbps(new("a", "b", TrafficClass.Background)) - rateMbps) < 0.1 * rateMbps,
            $"{rateMbps} Mbps of background traffic");
        await system.RoundAsync();
    }

    /// <summary>The flow-mods, group-mods and meter-mods that it has been sent, also those that changed nothing.</summary>
    public static long OperationsReceived(this EmulatedSwitch device) =>
        ((Type[])[typeof(FlowMod), typeof(GroupMod), typeof(MeterMod)]).Sum(kind => device.Received.GetValueOrDefault(kind));

    public static double LoadMbps(this LiveSystem system, Func<Wire, bool> wires) =>
        system.Server.Intent.Current.Network!.Wires.Where(wires).Sum(wire => system.Network.Observer.LoadMbps(wire.Name));

    /// <summary>The switch loses its tables and its connection, since the controller admits no stranger in its place.</summary>
    /// <param name="linksStayUp">Its neighbours notice nothing.</param>
    public static void Kill(this LiveSystem system, string name, bool linksStayUp = false)
    {
        var network = system.Server.Intent.Current.Network!;
        var sites = network.Sites.Select(site => site with
        {
            Switches = [.. site.Switches.Select(device => device.Name == name ? device with { DatapathId = 0xdead } : device)],
        });
        system.Network.Rewire(new Network(sites, network.Wires)
            .WithCapacities(wire => !linksStayUp && (wire.From == name || wire.To == name) ? 0 : wire.CapacityMbps));
    }

    /// <summary>Brings back what was killed, with empty tables.</summary>
    public static void Revive(this LiveSystem system) => system.Network.Rewire(system.Server.Intent.Current.Network!);

    private static string RouteOf(string target) => $"drains/{target.Split('/')[0]}/{Uri.EscapeDataString(target.Split('/')[1])}";

    private static async Task<string?> ReadAsync(this LiveSystem system, string route, string name, string key) =>
        (await system.GetAsync(route)).EnumerateArray().Single(row => row.GetProperty("name").GetString() == name)
            .GetProperty(key).GetString();
}
