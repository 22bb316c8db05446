namespace SwanOrleans.Rig.Chaos;

/// <summary>The grains' tests compile this file too, to try takeovers on the same network without a cluster.</summary>
internal static class ChaosNetwork
{
    public const string Wiring = """
        sites: [{name: a}, {name: b}, {name: c}, {name: d}, {name: e}]
        links:
          - {from: a, to: b, capacity: 1000, latency: 5}
          - {from: a, to: c, capacity: 1000, latency: 4}
          - {from: b, to: c, capacity: 1000, latency: 3}
          - {from: b, to: d, capacity: 1000, latency: 6}
          - {from: c, to: e, capacity: 1000, latency: 7}
          - {from: d, to: e, capacity: 1000, latency: 2}
        """;
}
