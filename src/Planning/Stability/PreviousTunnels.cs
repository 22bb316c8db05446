using System.Runtime.InteropServices;
using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Stability;

/// <summary>The tunnels of an earlier plan that carried traffic or bursts and are still whole, as paths of today's flows.</summary>
internal sealed class PreviousTunnels
{
    private readonly PathSet _shortest;
    private readonly int[] _first;
    private readonly List<OldTunnel> _tunnels = [];
    private readonly Dictionary<(Route Route, int Source, int Destination), (int Path, long Cost)> _extras = [];
    private readonly PathTable.Builder _extraPaths = new();
    private Dictionary<FlowKey, PlannedFlow>? _byKey;

    public PreviousTunnels(PathSet paths, Plan? previous)
    {
        _shortest = paths;
        _first = new int[paths.Flows.Length + 1];
        for (var flow = 0; previous is not null && flow < paths.Flows.Length; flow++)
        {
            foreach (var tunnel in Find(previous, flow)?.Tunnels ?? [])
            {
                if (tunnel is { RateMbps: > 0 and < double.PositiveInfinity } or { RateMbps: 0, BurstShare: > 0 }
                    && !tunnel.Route.Links.IsEmpty)
                {
                    Add(flow, tunnel);
                }
            }

            _first[flow + 1] = _tunnels.Count;
        }

        _extraPaths.EndPair();
        Paths = _extras.Count == 0 ? paths : paths.WithExtraPaths(_extraPaths.Build());
    }

    /// <summary>The shortest paths, and after them those old tunnels that are no longer among the shortest.</summary>
    public PathSet Paths { get; }

    public int Count => _tunnels.Count;

    /// <summary>Each path once. Those that are not among the shortest are in order of length.</summary>
    public ReadOnlySpan<OldTunnel> Of(int flow) => CollectionsMarshal.AsSpan(_tunnels)[_first[flow].._first[flow + 1]];

    public bool IsExtra(int path) => path >= _shortest.Count;

    // From one round to the next the flows mostly come in the same order, and then nothing is hashed.
    private PlannedFlow? Find(Plan previous, int flow)
    {
        var key = _shortest.Flows[flow].Key;
        if (flow < previous.Flows.Length && previous.Flows[flow].Flow.Key == key)
        {
            return previous.Flows[flow];
        }

        if (_byKey is null)
        {
            _byKey = new(previous.Flows.Length);
            foreach (var planned in previous.Flows)
            {
                _byKey.TryAdd(planned.Flow.Key, planned);
            }
        }

        return _byKey.GetValueOrDefault(key);
    }

    private void Add(int flow, Tunnel tunnel)
    {
        var (site, names) = (_shortest.Flows[flow].Source, tunnel.Route.Links);
        for (var part = 0; part < _shortest.PartsOf(flow); part++)
        {
            var (source, destination) = _shortest.EndsOf(flow, part);
            var start = _shortest.Graph.NameOf(source);
            if (start != site && names[0] != Link.NameOf(site, start))
            {
                continue;
            }

            var hops = names.AsSpan()[(start == site ? 0 : 1)..];
            for (var (path, end) = _shortest.PathsOf(flow, part); path < end; path++)
            {
                if (_shortest.Follows(path, hops))
                {
                    Insert(flow, new(part, path, 0, tunnel));
                    return;
                }
            }

            if (!_extras.TryGetValue((tunnel.Route, source, destination), out var extra))
            {
                if (_shortest.IsChosen || _shortest.Graph.Trace(hops, source, destination) is not { } links)
                {
                    return;
                }

                _extraPaths.AddPath(links);
                extra = (_shortest.Count + _extras.Count, _shortest.Graph.CostOf(links));
                _extras.Add((tunnel.Route, source, destination), extra);
            }

            Insert(flow, new(part, extra.Path, extra.Cost, tunnel));
        }
    }

    private void Insert(int flow, OldTunnel old)
    {
        var at = _first[flow];
        for (; at < _tunnels.Count && _tunnels[at].ExtraCost <= old.ExtraCost; at++)
        {
            if (_tunnels[at].Path == old.Path)
            {
                _tunnels[at] = old with { Tunnel = old.Tunnel with { RateMbps = old.Tunnel.RateMbps + _tunnels[at].Tunnel.RateMbps } };
                return;
            }
        }

        _tunnels.Insert(at, old);
    }
}

/// <param name="ExtraCost">The path's cost, or zero when it is among the shortest.</param>
internal readonly record struct OldTunnel(int Part, int Path, long ExtraCost, Tunnel Tunnel);
