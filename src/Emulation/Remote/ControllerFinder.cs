using System.Net;
using System.Net.Sockets;

namespace SwanOrleans.Emulation.Remote;

/// <summary>Turns controllers' addresses into all the end points that they stand for at this moment.</summary>
/// <param name="lookUp">Gives a name's addresses.</param>
/// <param name="warn">Hears when a name stops resolving.</param>
public sealed class ControllerFinder(
    IReadOnlyList<EndPoint> controllers, Func<string, CancellationToken, Task<IPAddress[]>> lookUp, Action<string> warn)
{
    private readonly Dictionary<string, IPAddress[]> _known = [];
    private readonly HashSet<string> _failing = [];

    /// <summary>A name that fails to resolve keeps the addresses that it had, so losing the name server cuts no switch off.</summary>
    public async Task<IReadOnlyCollection<IPEndPoint>> FindAsync(CancellationToken cancellationToken)
    {
        var found = controllers.OfType<IPEndPoint>().ToHashSet();
        foreach (var named in controllers.OfType<DnsEndPoint>())
        {
            try
            {
                _known[named.Host] = await lookUp(named.Host, cancellationToken);
                _failing.Remove(named.Host);
            }
            catch (SocketException failure)
            {
                if (_failing.Add(named.Host))
                {
                    warn($"The controller {named.Host} cannot be looked up, and is tried again: {failure.Message}");
                }
            }

            found.UnionWith(_known.GetValueOrDefault(named.Host, []).Select(address => new IPEndPoint(address, named.Port)));
        }

        return found;
    }
}
