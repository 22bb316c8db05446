using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using SwanOrleans.Lab;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Tests.Splits;

/// <summary>A private Open vSwitch with one bridge on the dummy datapath, which needs no privileges and touches no device.</summary>
internal sealed class DummyBridge : IAsyncDisposable
{
    private const int Ports = 6;

    private readonly ScratchFolder _folder = new();
    private readonly SwitchHub _hub = new(TimeProvider.System);
    private readonly Stack<Daemon> _daemons = [];
    private readonly Socket _control = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private IAsyncEnumerator<JsonElement>? _answers;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Starts the switch, or skips the test where there is none to start.</summary>
    public async Task<SwitchDriver> StartAsync(Network network, NetworkSwitch device)
    {
        var (server, vswitchd) = (Find("ovsdb-server"), Find("ovs-vswitchd"));
        var database = $"unix:{At("db.sock")}";
        await Programs.RunAsync(Find("ovsdb-tool"), "create", At("conf.db"));
        Start(server, At("conf.db"), $"--remote=p{database}");
        Start(vswitchd, database, "--enable-dummy=override", "--disable-system", "--disable-system-route", $"--unixctl={At("control")}");

        _hub.Expect([device]);
        var bridge = "init -- add-br br -- set bridge br datapath_type=dummy fail_mode=secure protocols=OpenFlow13"
            + $" other-config:datapath-id={device.DatapathId:x16} other-config:disable-in-band=true"
            + string.Concat(Enumerable.Range(1, Ports).Select(port =>
                $" -- add-port br p{port} -- set interface p{port} type=dummy ofport_request={port}"))
            + $" -- set-controller br tcp:{_hub.Listen(new IPEndPoint(IPAddress.Loopback, 0))}";
        await Eventually.TrueAsync(() => File.Exists(At("db.sock")));
        await Programs.RunAsync([Find("ovs-vsctl"), $"--db={database}", "--retry", "--timeout=100", .. bridge.Split(' ')]);
        await _control.ConnectAsync(new UnixDomainSocketEndPoint(At("control")), Cancellation);
        _answers = JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(new NetworkStream(_control), topLevelValues: true)
            .GetAsyncEnumerator(Cancellation);

        await Eventually.TrueAsync(() => _hub.Find(device.DatapathId) is not null);
        var driver = new SwitchDriver(_hub.Find(device.DatapathId)!, network, device);
        await driver.ClaimAsync(1, Cancellation);
        await driver.RepairAsync(Cancellation);
        return driver;
    }

    /// <summary>The label under which an unmarked IPv4 packet from port 1 leaves, or null if it gets none.</summary>
    /// <param name="fields">More of the packet, as <c>ovs-ofctl</c> writes it.</param>
    public async Task<uint?> LabelOfAsync(string fields)
    {
        var actions = (await CallAsync("ofproto/trace", "br", $"in_port=1,ip,{fields}")).Split("Datapath actions: ")[1];
        return actions.Split("label=") is [_, var rest] ? uint.Parse(rest.Split(',')[0], null) : null;
    }

    public Task SetPortAsync(uint port, bool up) => CallAsync("netdev-dummy/set-admin-state", $"p{port}", up ? "up" : "down");

    public async ValueTask DisposeAsync()
    {
        _control.Dispose();
        await _hub.DisposeAsync();
        while (_daemons.TryPop(out var daemon))
        {
            await daemon.DisposeAsync();
        }

        _folder.Dispose();
    }

    private static string Find(string program)
    {
        var path = Programs.Find(program) ?? Path.Combine("/usr/sbin", program);
        Assert.SkipUnless(File.Exists(path), $"Needs {program}, from Open vSwitch.");
        return path;
    }

    private string At(string name) => Path.Combine(_folder.Path, name);

    private void Start(params string[] command) =>
        _daemons.Push(new Daemon(command, At("log"), new Dictionary<string, string> { ["OVS_RUNDIR"] = _folder.Path }));

    /// <summary>What <c>ovs-appctl</c> does, without a process for each of thousands of calls.</summary>
    private async Task<string> CallAsync(string method, params string[] arguments)
    {
        await _control.SendAsync(JsonSerializer.SerializeToUtf8Bytes(new { id = 0, method, @params = arguments }), Cancellation);
        Assert.True(await _answers!.MoveNextAsync());
        return _answers.Current.TryGetProperty("result", out var result) && result.GetString() is { } text
            ? text
            : throw new IOException($"{method} failed: {_answers.Current}");
    }
}
