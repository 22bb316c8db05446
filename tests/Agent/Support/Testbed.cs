using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using SwanOrleans.Lab;
using SwanOrleans.Rig;
using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Agent.Tests.Support;

/// <summary>A host at ams, wired to a namespace that stands for all else: the controller, nyc, and the rest of ams.</summary>
internal sealed class Testbed : IAsyncDisposable
{
    public const string Nyc = "10.2.0.1";
    public const string Neighbour = "10.1.0.2";
    public const string Elsewhere = "10.3.0.1";

    private const int ControllerPort = 5480;
    private const int MarkerPort = 9;

    private readonly List<Daemon> _daemons = [];
    private readonly ScratchFolder _folder = new();

    private Testbed() => Traffic = new Traffic(Host, Far);

    public UnnamedNamespace Host { get; } = new();

    public UnnamedNamespace Far { get; } = new();

    public Traffic Traffic { get; }

    public StandInController Controller { get; private set; } = null!;

    public string Folder => _folder.Path;

    public string ControllerUrl { get; set; } = $"http://{Nyc}:{ControllerPort}";

    public string Interface { get; set; } = "eth0";

    public static async Task<Testbed> StartAsync()
    {
        Assert.SkipWhen(Lan.Absence is not null, Lan.Absence ?? "");
        Assert.SkipWhen(Programs.Find("tc") is null || Programs.Find("nft") is null, "Needs tc and nft on the PATH.");
        var bed = new Testbed();
        await bed.Host.RunAsync($"""
            ip link set lo up
            ip link add eth0 up type veth peer eth0 netns {bed.Far.Path}
            ip address add 10.1.0.1/8 dev eth0
            """);
        await bed.Far.RunAsync($$"""
            ip link set eth0 up
            for address in {{Nyc}} {{Neighbour}} {{Elsewhere}}; do ip address add $address/8 dev eth0; done
            nft 'add table far
                add set far seen { typeof udp dport . ip dscp; flags dynamic; }
                add chain far in { type filter hook input priority 0; }
                add rule far in meta l4proto { tcp, udp } update @seen { th dport . ip dscp counter }
                add rule far in meta l4proto udp drop'
            """);
        var listener = bed.Far.CreateSocket(SocketType.Stream);
        listener.Bind(new IPEndPoint(IPAddress.Parse(Nyc), ControllerPort));
        await (bed.Controller = new StandInController(listener)).StartAsync();
        return bed;
    }

    public Daemon Start(params string[] command)
    {
        _daemons.Add(new Daemon([.. Host.Enter, .. command], Path.Combine(Folder, $"{_daemons.Count}.log")));
        return _daemons[^1];
    }

    public string[] AgentCommand(string arguments) =>
    [
        .. SwanProgram.Command,
        .. $"agent --controller {ControllerUrl} --site ams --host h1 --interface {Interface} {arguments}".Split(' '),
    ];

    /// <param name="wrapper">A command to run it under.</param>
    public async Task<Daemon> StartAgentAsync(string arguments, params string[] wrapper)
    {
        var agent = Start([.. wrapper, .. AgentCommand(arguments)]);
        await Eventually.TrueAsync(() => agent.Exited.IsCompleted || agent.LastLines.Contains("Enforcing", StringComparison.Ordinal));
        Assert.False(agent.Exited.IsCompleted, agent.LastLines);
        return agent;
    }

    /// <summary>Runs an agent that must end by itself with exit code 2, and gives its words.</summary>
    public async Task<string> RefusalAsync(string arguments, params string[] wrapper)
    {
        var agent = Start([.. wrapper, .. AgentCommand(arguments)]);
        Assert.Equal(2, await agent.Exited.WaitAsync(TestContext.Current.CancellationToken));
        return agent.LastLines;
    }

    /// <summary>The host's qdiscs, classes and tables.</summary>
    public Task<string> RulesAsync() =>
        Host.RunAsync("tc qdisc show | sed 's/packets_stat [0-9]*//'; tc class show dev eth0; nft --stateless list ruleset");

    /// <summary>The IP bytes that have arrived for a port, by their DSCP.</summary>
    public async Task<Dictionary<int, long>> ArrivedAsync(int port) => (
        from item in JsonNode.Parse(await Far.RunAsync("nft --json --numeric list set far seen"))!["nftables"]!.AsArray()
        from element in item["set"]?["elem"]?.AsArray() ?? []
        let key = element["elem"]!["val"]!["concat"]!
        where (int)key[0]! == port
        select ((int)key[1]!, (long)element["elem"]!["counter"]!["bytes"]!)).ToDictionary();

    public Task ArrivesAsync(int port, int dscp, long bytes = 1) => Eventually.TrueAsync(
        async () => (await ArrivedAsync(port)).GetValueOrDefault(dscp) >= bytes, $"{bytes} bytes for port {port} with DSCP {dscp}");

    /// <summary>Sends datagrams to a port at nyc, and after them one that nothing selects. Only that one may arrive.</summary>
    public async Task AssertBlockedAsync(int port)
    {
        var (before, markers) = (await ArrivedAsync(port), (await ArrivedAsync(MarkerPort)).GetValueOrDefault(0));
        Traffic.Send(port, datagrams: 20);
        Traffic.Send(MarkerPort, datagrams: 1);
        await ArrivesAsync(MarkerPort, dscp: 0, markers + 1);
        Assert.Equal(before, await ArrivedAsync(port));
    }

    public async ValueTask DisposeAsync()
    {
        await Traffic.DisposeAsync();
        foreach (var daemon in _daemons)
        {
            await daemon.KillAsync();
            TestContext.Current.TestOutputHelper?.WriteLine(daemon.LastLines);
        }

        await Controller.DisposeAsync();
        Host.Dispose();
        Far.Dispose();
        _folder.Dispose();
    }
}
