using System.Net;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation.Tests;

/// <summary>Random changes of excess under traffic, on a switch that reorders, refuses and hangs up.</summary>
public sealed class ExcessChangeTests
{
    private static readonly string[] Paths = ["a u b", "a v b", "a w b"];
    private static readonly string[] Sources = ["10.97.1.0/24", "10.97.2.0/24", "10.97.2.9/32", "0.0.0.0/0"];
    private static readonly string[] Hosts = ["10.97.1.9", "10.97.2.8", "10.97.2.9", "10.97.3.9"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, Metering.Remark)]
    [InlineData(2, Metering.Remark)]
    [InlineData(3, Metering.Drop)]
    public async Task No_packet_is_lost_no_label_is_hidden_and_no_room_is_borrowed(int seed, Metering metering)
    {
        var (random, network) = (new Random(seed), Networks.Of("a-u u-b a-v v-b a-w w-b"));
        var site = network.FindSite("b")! with { Prefixes = [Networks.Prefix("b"), IPNetwork.Parse("192.0.2.0/24")] };
        await using var net = new DrivenNetwork(new Network(network.Sites.Select(old => old.Name == "b" ? site : old), network.Wires));
        var device = net.Emulated.Switch("a");
        device.Metering = metering;
        device.Faults.Reorder(seed);
        var tunnels = await net.LayAsync([.. Paths.Select(path => (path, (ushort)1))]);
        await net.ApplyAsync("a", new() { Ingress = [.. TrafficClasses.ByPriority.Select(NextRule)] });
        Send(net);
        var (driver, broken) = (await net.DriverAsync("a"), 0);
        for (var step = 0; step < 70; step++)
        {
            var change = new TableChange { Ingress = [.. TrafficClasses.ByPriority.Where(_ => random.Next(2) == 0).Select(NextRule)] };
            var before = await driver.ReadAsync(Token);
            var room = TableLayout.FixedEntries
                + change.Ingress.UnionBy(before.Ingress, rule => rule.Class).Sum(TableLayout.EntriesPerExcess)
                + (3 * TableLayout.EntriesPerIngress(site));
            device.Faults.TableLimit = Math.Max(before.Entries, room);

            if (await ApplyBadlyAsync(change) is { } whole)
            {
                Assert.Equal((true, room), (change.NotIn(whole).IsEmpty, whole.Entries));
                Assert.True(await driver.StillHoldsAsync(whole, Token));
                continue;
            }

            device.Faults.TableLimit = null;
            var halfway = await driver.ReadAsync(Token);
            var listed = halfway.Ingress.SelectMany(rule => rule.Buckets.Concat(rule.Excess?.Buckets ?? [])).ToLookup(row => row.Label);
            Assert.All(tunnels.Zip("uvw"), row => Assert.True(listed.Contains(row.First.Label) || !Carries($"a>{row.Second}")));
            broken += listed.Contains(Bucket.Nowhere.Label) ? 1 : 0;
            if (random.Next(2) == 0)
            {
                var (repaired, _) = await driver.RepairAsync(Token);
                Assert.True(await driver.StillHoldsAsync(repaired, Token));
                Assert.DoesNotContain(Bucket.Nowhere, repaired.Ingress.SelectMany(rule => rule.Excess?.Buckets ?? []));
            }

            var result = await driver.ApplyAsync(change, Token);
            Assert.Equal((0, true, room), (result.Errors.Length, change.NotIn(result.Table).IsEmpty, result.Table.Entries));
        }

        Assert.Empty(net.Observer.Breaches);
        Assert.True(broken >= 3, $"Only {broken} changes stopped halfway through an excess.");

        bool Carries(string wire) => Enumerable.Range(0, 4).Any(queue => net.Observer.QueueMbps(wire, (uint)queue) > 1e-9);

        ImmutableArray<Bucket> NextSplit() => [.. tunnels.OrderBy(_ => random.Next()).Take(random.Next(1, 3))];

        IngressRule NextRule(TrafficClass trafficClass)
        {
            var isInteractive = trafficClass == TrafficClass.Interactive;
            var bySource = Sources.Where(_ => random.Next(3) == 0).GroupBy(_ => random.Next(2), source => IPNetwork.Parse(source));
            ImmutableArray<RateMeter> meters = isInteractive && (metering == Metering.Drop || random.Next(3) == 0)
                ? []
                : [.. bySource.Select(sources => Meter([.. sources])), .. Enumerable.Repeat(Meter([]), random.Next(2))];
            var isPlain = random.Next(4) == 0 || (meters.IsEmpty && !isInteractive);
            return new("b", trafficClass, NextSplit()) { Excess = isPlain ? null : new(meters, isInteractive ? NextSplit() : []) };
        }

        RateMeter Meter(ImmutableArray<IPNetwork> sources) => new((uint)random.Next(1, 3) * 1000, sources);

        // Gives the table if the change met no fault.
        async Task<SwitchTable?> ApplyBadlyAsync(TableChange change)
        {
            var (fault, after) = (random.Next(6), random.Next(12));
            device.Faults.RefuseNext(fault < 3 ? random.Next(1, 3) : 0, after);
            device.Faults.DropConnectionAfter(fault == 3 ? after : int.MaxValue);
            try
            {
                var result = await driver.ApplyAsync(change, Token);
                Assert.False(result.IsFull && fault >= 3);
                return result.Errors.IsEmpty ? result.Table : null;
            }
            catch (IOException) when (fault == 3)
            {
                device.Faults.DropConnectionAfter(int.MaxValue);
                driver = await net.ClaimAsync("a");
                return null;
            }
            finally
            {
                device.Faults.RefuseNext(0);
                device.Faults.DropConnectionAfter(int.MaxValue);
            }
        }
    }

    /// <summary>Every rule has traffic, and every meter more than its rate.</summary>
    private static void Send(DrivenNetwork net)
    {
        foreach (var flow in TrafficClasses.ByPriority.Select(trafficClass => new FlowKey("a", "b", trafficClass)))
        {
            net.Believe(flow, 100);
            foreach (var (host, marksBurst) in Hosts.SelectMany(host => new[] { (host, false), (host, true) }))
            {
                net.Emulated.SetTraits($"{host} {marksBurst}", new() { Address = IPAddress.Parse(host), MarksBurst = marksBurst });
                net.Emulated.RecordGrant($"{host} {marksBurst}", flow, 10, DateTimeOffset.MaxValue);
                net.Emulated.SetSending($"{host} {marksBurst}", flow, 10, null);
            }
        }
    }
}
