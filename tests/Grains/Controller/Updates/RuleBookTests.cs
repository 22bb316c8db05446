using System.Net;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>Sites a and b, joined by parallel wires, each of which can be a tunnel.</summary>
public sealed class RuleBookTests
{
    private const int Wires = 5000;

    private static readonly Flow Flow = new(new("a", "b", TrafficClass.Elastic), 1);
    private static readonly SwitchTable Empty = new([], [], TableLayout.FixedEntries);

    private static readonly Network Network = new(
        "ab".Select(name => new Site($"{name}", [new($"{name}", name, 1)], [IPNetwork.Parse($"10.{(int)name}.0.0/16")])),
        Enumerable.Range(2, Wires).Select(port => new Wire($"{port}", "a", (uint)port, "b", (uint)port, 1, 1)));

    [Fact]
    public void Each_of_more_tunnels_than_there_are_VLANs_has_a_label_of_its_own() =>
        Assert.Equal(Enumerable.Range(16, Wires).Select(label => (uint)label), Labels(Report("a", Empty), Report("b", Empty), Wires));

    [Fact]
    public void A_label_is_used_again_only_when_no_switch_has_it_or_may_push_it()
    {
        // 16 is in use, 17 is gone, 18 is left from another tunnel, and 19 may be pushed by a rule that is in doubt.
        var a = Report("a", Empty with { Ingress = [Pushing(16)] }) with { IsReachable = false, InDoubt = [Pushing(19)] };
        var b = Report("b", Empty with { Labels = [new(16, null), new(18, 7)] });

        Assert.Equal([17u, 20u, 21u], Labels(a, b, 3));

        static IngressRule Pushing(uint label) => new("b", TrafficClass.Background, [new(label, Wires, 1)]);
    }

    private static SwitchReport Report(string name, SwitchTable table) => new(name, true, table, [], [], []);

    private static IEnumerable<uint> Labels(SwitchReport a, SwitchReport b, int count)
    {
        ImmutableArray<Tunnel> tunnels = [.. Network.Wires.Take(count).Select(wire => new Tunnel(new([wire.Name]), 0))];
        var book = new RuleBook(new NetworkView(Network, [a, b]), new([], [new(Flow, 0, tunnels)]));
        return tunnels.Select(tunnel => Assert.Single(book.Translate(new AddRule("b", tunnel.Route))!.PutLabels).Label);
    }
}
