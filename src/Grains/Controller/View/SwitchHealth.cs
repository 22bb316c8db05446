using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>
/// What recent rounds have learnt of switches that did not do as they were told. For a while, one whose table was full counts as
/// having a table of that size, and one that failed twice running as out of reach. So the rest of the network still gets its plan.
/// </summary>
internal sealed class SwitchHealth(TimeSpan probation, TimeProvider time)
{
    private const int MostStrikes = 2;

    private readonly Dictionary<string, Trouble> _troubles = [];

    /// <summary>How long until a switch is next given another chance, if any waits for one.</summary>
    public TimeSpan? NextChance => _troubles.Values.Where(trouble => trouble.Strikes >= MostStrikes || trouble.Entries is not null)
        .Min(trouble => (TimeSpan?)(probation - time.GetElapsedTime(trouble.At)));

    /// <param name="asked">The switches that a round sent operations to.</param>
    /// <param name="failures">The last answers of those that left some undone.</param>
    public void Note(IEnumerable<string> asked, IReadOnlyDictionary<string, SwitchAck> failures)
    {
        foreach (var name in asked)
        {
            var known = _troubles.GetValueOrDefault(name);
            if (failures.TryGetValue(name, out var ack))
            {
                _troubles[name] = new(time.GetTimestamp(), (known?.Strikes ?? 0) + 1, ack.FullAtEntries ?? known?.Entries);
            }
            else if (known is not null)
            {
                _troubles[name] = known with { Strikes = 0 };
            }
        }
    }

    /// <summary>The network as the next round should take it.</summary>
    public NetworkView View(Network network, IEnumerable<SwitchReport> reports)
    {
        foreach (var (name, _) in _troubles.Where(trouble => time.GetElapsedTime(trouble.Value.At) >= probation))
        {
            _troubles.Remove(name);
        }

        var sites = network.Sites.Select(site => site with { Switches = [.. site.Switches.Select(Shrunk)] });
        return new NetworkView(
            new Network(sites, network.Wires),
            reports.Select(report =>
                _troubles.GetValueOrDefault(report.Name)?.Strikes >= MostStrikes ? report with { IsReachable = false } : report));
    }

    private NetworkSwitch Shrunk(NetworkSwitch device) => _troubles.GetValueOrDefault(device.Name)?.Entries is { } entries
        ? device with { Rules = Math.Clamp(entries, 1, device.Rules ?? int.MaxValue) }
        : device;

    private sealed record Trouble(long At, int Strikes, int? Entries);
}
