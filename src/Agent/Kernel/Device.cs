using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SwanOrleans.Agent.Kernel;

/// <summary>A network interface whose name is fit to be written into a command.</summary>
internal sealed partial class Device(string name, ITools tools)
{
    public string Name { get; } = PlainName().IsMatch(name)
        ? name
        : throw new IOException($"The interface '{name}' cannot be used. Give a name of up to 15 letters, digits and _.-");

    /// <summary>
    /// Keeps a second agent from taking a living one's rules for leftovers. An abstract socket belongs to one network namespace, as
    /// the interface does, and goes with its process however that ends.
    /// </summary>
    public IDisposable Claim()
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Bind(new UnixDomainSocketEndPoint($"\0swan-agent/{Name}"));
            return socket;
        }
        catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            socket.Dispose();
            throw new IOException($"Another agent is running on {Name}. Stop it, or give all the services to one agent.");
        }
    }

    public async Task<int> ReadMtuAsync()
    {
        var link = JsonNode.Parse(await tools.RunAsync(["ip", "-json", "link", "show", "dev", Name]).ConfigureAwait(false))![0]!;

        // ip and tc take an alternative name, but no packet would match it in a rule.
        return (string?)link["ifname"] == Name
            ? (int)link["mtu"]!
            : throw new IOException($"{Name} is only an alternative name. Give the interface's own, {link["ifname"]}.");
    }

    public async Task<Queues> ReadQueuesAsync() =>
        Queues.Parse(await tools.RunAsync(["tc", "-json", "qdisc", "show", "dev", Name]).ConfigureAwait(false));

    /// <summary>Removes the agent's table and qdisc, as far as they are there.</summary>
    public async Task CleanAsync()
    {
        await tools.ApplyAsync(new NftScripts(this).Remove()).ConfigureAwait(false);
        await RemoveQdiscAsync().ConfigureAwait(false);
    }

    public async Task RemoveQdiscAsync()
    {
        if ((await ReadQueuesAsync().ConfigureAwait(false)).IsOurs)
        {
            await tools.ApplyAsync(new TcScripts(this, overheadBytes: 0).Remove()).ConfigureAwait(false);
        }
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_][A-Za-z0-9_.-]{0,14}\z")]
    private static partial Regex PlainName();
}
