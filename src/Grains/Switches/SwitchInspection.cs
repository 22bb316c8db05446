using SwanOrleans.Contracts;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Switches;

/// <summary>Reads a switch for an operator. It writes nothing, so any connection will do, at any time.</summary>
internal static class SwitchInspection
{
    public static async Task<SwitchState> ReadAsync(SwitchDriver driver, CancellationToken cancellationToken)
    {
        var counters = await driver.ReadAllCountersAsync(cancellationToken);
        var down = await driver.ReadDownPortsAsync(cancellationToken);
        return new SwitchState(
            driver.Device.Name,
            counters.Table.Entries,
            [.. driver.Wiring.Faults],
            [Port(driver.Device.HostPort, null), .. driver.Wiring.Ports.Select(wiring => Port(wiring.Port, wiring))],
            Tunnels(counters.Buckets))
        {
            Metering = driver.Metering,
            Meters = [.. Meters(counters)],
            ExcessTunnels = Tunnels(counters.ExcessBuckets),
        };

        SwitchPortState Port(uint number, PortWiring? wiring)
        {
            var stats = counters.Ports.FirstOrDefault(port => port.Port == number);
            var state = wiring is { IsMiswired: true } ? PortCondition.Miswired
                : down.Contains(number) ? PortCondition.Down
                : PortCondition.Up;
            var drops = Kept(stats?.SendDrops) + Kept(stats?.ReceiveDrops);
            return new(number, state, wiring?.Expected, wiring?.Heard, Kept(stats?.SentBytes), Kept(stats?.ReceivedBytes), drops);
        }
    }

    internal static IEnumerable<MeterState> Meters(SwitchCounters counters) =>
        from rule in counters.Table.Ingress
        join counter in counters.Ingress on (rule.Destination, rule.Class) equals (counter.Destination, counter.Class)
        from row in (rule.Excess?.Meters ?? []).Zip(counter.Meters, (meter, offered) => (meter.RateKbps, meter.Sources, offered.Bytes))
        select new MeterState(rule.Destination, rule.Class, [.. row.Sources.Select(source => $"{source}")], row.RateKbps / 1e3, row.Bytes);

    private static ImmutableArray<TunnelState> Tunnels(IEnumerable<BucketCounter> buckets) =>
        [.. buckets.GroupBy(bucket => (bucket.Destination, bucket.Class, bucket.Bucket.Label)).Select(Sum)];

    /// <summary>A tunnel may have two buckets.</summary>
    private static TunnelState Sum(IEnumerable<BucketCounter> buckets)
    {
        var first = buckets.First();
        return new TunnelState(
            first.Destination,
            first.Class,
            first.Bucket.Label,
            first.Bucket.Port,
            buckets.Sum(bucket => bucket.Bucket.Weight),
            buckets.Aggregate((ulong?)0, (sum, bucket) => sum + Kept(bucket.Sent?.Packets)),
            buckets.Aggregate((ulong?)0, (sum, bucket) => sum + Kept(bucket.Sent?.Bytes)));
    }

    private static ulong? Kept(ulong? counter) => counter == ulong.MaxValue ? null : counter;
}
