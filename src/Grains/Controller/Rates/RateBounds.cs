using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>
/// The controller's belief, kept in storage for its successor. A bound rises before its broker hears of a higher rate, and falls
/// after the round. A round that changes no rate writes nothing.
/// </summary>
internal sealed class RateBounds(ImmutableArray<LaneBound> inherited, Func<ImmutableArray<LaneBound>, Task> store)
{
    private Dictionary<(BrokerId, LaneId), double>? _stored = inherited.ToDictionary(row => (row.Broker, row.Lane), row => row.CeilingMbps);

    /// <summary>
    /// What the last controller believed. Until hosts say otherwise, they are taken to want what they wanted then, which leads to the
    /// same plan, and no less than they have, since a fall would wait for their broker's recovery.
    /// </summary>
    public IEnumerable<Share> Inherited =>
        from row in inherited
        let flow = new FlowKey(row.Broker.Site, row.Lane.Destination, row.Lane.Class)
        select new Share(row.Broker, flow, Math.Max(row.DemandMbps, row.CeilingMbps), 1, row.CeilingMbps);

    /// <summary>Makes sure that no share's ceiling is above its stored bound.</summary>
    public Task CoverAsync(IEnumerable<Share> shares) => StoreUnlessAsync(shares, (stored, bounds) =>
        bounds.All(row => row.CeilingMbps <= stored.GetValueOrDefault((row.Broker, row.Lane))));

    /// <summary>Makes the shares' ceilings the stored bounds.</summary>
    public Task SettleAsync(IEnumerable<Share> shares) => StoreUnlessAsync(shares, (stored, bounds) =>
        bounds.Length == stored.Count && bounds.All(row => row.CeilingMbps == stored.GetValueOrDefault((row.Broker, row.Lane))));

    private async Task StoreUnlessAsync(
        IEnumerable<Share> shares, Func<Dictionary<(BrokerId, LaneId), double>, ImmutableArray<LaneBound>, bool> isStored)
    {
        ImmutableArray<LaneBound> bounds = [.. shares.Where(share => share is { Broker: not null, CeilingMbps: > 0 })
            .Select(share => new LaneBound(share.Broker!, share.Lane, share.CeilingMbps, share.DemandMbps))];
        if (_stored is null || !isStored(_stored, bounds))
        {
            // A write that fails may have landed.
            _stored = null;
            await store(bounds);
            _stored = bounds.ToDictionary(row => (row.Broker, row.Lane), row => row.CeilingMbps);
        }
    }
}
