using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>
/// Divides a flow's rate among its services at every point of an update. First those that lose come down from their ceilings, then
/// those that gain go up to their final rates. So no service rises while the flow falls, and none falls while it rises.
/// </summary>
internal sealed class FlowRates(Share[] shares, double[] finalMbps)
{
    private const double Noise = 1e-9;

    private readonly double[] _heldMbps = [.. shares.Zip(finalMbps, (share, rateMbps) => Math.Min(share.CeilingMbps, rateMbps))];
    private readonly double[] _ceilingsMbps = [.. shares.Select(share => share.CeilingMbps)];
    private bool _hasComeDown;

    /// <summary>A rate for each share, when the flow may send this much.</summary>
    public double[] At(double rateMbps)
    {
        // An estimate of interactive traffic is a flow's only share, and may be counted at any rate.
        if (shares is [{ Broker: null }])
        {
            return [rateMbps];
        }

        var heldMbps = _heldMbps.Sum();
        _hasComeDown |= rateMbps <= heldMbps * (1 + Noise) || rateMbps > _ceilingsMbps.Sum() * (1 + Noise);
        if (rateMbps < heldMbps * (1 - Noise))
        {
            var level = FairShare.Level(rateMbps, [.. _heldMbps.Zip(shares, (limitMbps, share) => (limitMbps, share.Weight))]);
            return [.. _heldMbps.Zip(shares, (limitMbps, share) => Math.Min(limitMbps, level * share.Weight))];
        }

        var top = _hasComeDown ? finalMbps : _ceilingsMbps;
        var part = Math.Max(0, rateMbps - heldMbps) / (top.Sum() - heldMbps);
        return rateMbps >= top.Sum() * (1 - Noise) ? top : [.. _heldMbps.Zip(top, (low, high) => low + (part * (high - low)))];
    }
}
