using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning.Splits;

namespace SwanOrleans.Cli.Tests.Splits;

/// <summary>Installs splits on a real Open vSwitch, and asks it what it does with each value of the hash.</summary>
public sealed class OpenVSwitchSplitTests : IAsyncDisposable
{
    private const int Hashes = 256;
    private const string TwoWires = "sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1}, {from: a, to: b, capacity: 1}]";

    private readonly DummyBridge _bridge = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task It_divides_a_rounded_split_exactly()
    {
        var (driver, random) = (await StartAsync(), new Random(1));
        double[][] splits = [[129, 127], [255, 1], [1, 1, 1], .. Enumerable.Range(0, 8).Select(_ => Rates(random.Next(2, 6)))];
        foreach (var rates in splits)
        {
            ImmutableArray<Tunnel> tunnels = [.. rates.Select((rate, at) => new Tunnel(new([$"{at}"]), rate))];

            await InstallAsync(driver, GroupWeights.Of(tunnels).Select(bucket => (int.Parse(bucket.Route.Links[0], null), bucket.Weight)));

            var weights = SplitRounding.Weights(tunnels);
            Assert.Equal(weights.Select(weight => (double)weight / weights.Sum(each => each)), await SharesAsync(rates.Length));
        }

        double[] Rates(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }

    [Fact]
    public async Task It_rounds_other_weights_and_passes_over_a_dead_port_as_the_model_says()
    {
        var driver = await StartAsync();
        ushort[][] groups = [[129, 127], [70, 20, 10], [1, 1, 1], [45, 13, 5, 1], [100, 0, 55, 100, 1], [27720, 18480, 9240]];
        foreach (var isUp in new[] { true, false })
        {
            await _bridge.SetPortAsync(3, isUp);
            await Eventually.TrueAsync(async () => (await driver.ReadDownPortsAsync(Cancellation)).Contains(3) != isUp);
            foreach (var weights in groups)
            {
                await InstallAsync(driver, weights.Index());

                Assert.Equal(SelectGroup.Shares(weights, bucket => isUp || bucket != 1), await SharesAsync(weights.Length));
            }
        }
    }

    [Fact]
    public async Task Past_256_slots_it_favours_the_heavy_bucket_as_the_model_says()
    {
        ushort[] weights = [2000, 1000, 1];
        await InstallAsync(await StartAsync(), weights.Index());

        var shares = await SharesAsync(weights.Length, 1000, sample => $"nw_dst=10.2.{sample / 250}.{sample % 250}");

        // Three standard deviations of 1,000 draws. In proportion, it would be 0.667.
        Assert.Equal(0.75, SelectGroup.Shares(weights)[0], tolerance: 1e-6);
        Assert.Equal(0.75, shares[0], tolerance: 0.04);
    }

    [Fact]
    public async Task It_divides_by_address_ranges_and_changes_them_in_place()
    {
        var driver = await StartAsync(ranges: 16);
        foreach (var weights in new ushort[][] { [11, 5], [1, 2, 1], [1] })
        {
            await InstallAsync(driver, weights.Index());

            var shares = await SharesAsync(weights.Length, 64, sample => $"nw_dst=10.2.{sample * 4}.9");
            Assert.Equal(weights.Select(weight => (double)weight / weights.Sum(each => each)), shares);
            Assert.Equal(TableLayout.FixedEntries + 16, (await driver.RepairAsync(Cancellation)).Table.Entries);
        }
    }

    public ValueTask DisposeAsync() => _bridge.DisposeAsync();

    private static async Task InstallAsync(SwitchDriver driver, IEnumerable<(int Tunnel, ushort Weight)> buckets)
    {
        var rule = new IngressRule("b", TrafficClass.Interactive, [.. buckets.Select(bucket =>
            new Bucket(Label(bucket.Tunnel), (uint)bucket.Tunnel + 2, bucket.Weight))]);
        Assert.Equal(rule, Assert.Single((await driver.ApplyAsync(new() { Ingress = [rule] }, Cancellation)).Table.Ingress));
    }

    private static uint Label(int tunnel) => LabelRule.LastLabel - 4 + (uint)tunnel;

    private Task<SwitchDriver> StartAsync(int? ranges = null)
    {
        var network = NetworkFile.Parse(TwoWires, "network").Network;
        return _bridge.StartAsync(network, network.FindSwitch("a")! with { Ranges = ranges });
    }

    /// <summary>A hash of zero means that none has been computed yet, so these start above it.</summary>
    private Task<double[]> SharesAsync(int tunnels) => SharesAsync(tunnels, Hashes, hash => $"nw_dst=10.2.0.1,dp_hash={Hashes + hash}");

    private async Task<double[]> SharesAsync(int tunnels, int samples, Func<int, string> packet)
    {
        var labels = new List<uint?>();
        for (var sample = 0; sample < samples; sample++)
        {
            labels.Add(await _bridge.LabelOfAsync(packet(sample)));
        }

        return [.. Enumerable.Range(0, tunnels).Select(tunnel => (double)labels.Count(label => label == Label(tunnel)) / samples)];
    }
}
