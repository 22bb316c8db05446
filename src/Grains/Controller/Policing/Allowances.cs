using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Policing;

/// <summary>The most that each service was allowed to send in a window, so that no change of rate looks like an offence.</summary>
internal sealed class Allowances
{
    private Dictionary<(FlowKey Flow, string Service), double> _earlierMbps = [];
    private Dictionary<(FlowKey Flow, string Service), double> _mostMbps = [];

    /// <summary>Hears of ceilings that hold now, or are about to.</summary>
    public void Note(IEnumerable<Share> shares)
    {
        foreach (var share in shares.Where(share => share.Broker is not null))
        {
            var key = (share.Flow, share.Broker!.Service);
            _mostMbps[key] = Math.Max(_mostMbps.GetValueOrDefault(key), share.CeilingMbps);
        }
    }

    /// <summary>Ends the window, and begins the next with the ceilings of <paramref name="shares"/>.</summary>
    /// <param name="spill">The part of the window in which the counters may have shown traffic of the one before.</param>
    public ILookup<FlowKey, (string Service, double Mbps)> Close(IEnumerable<Share> shares, double spill)
    {
        var allowed = _mostMbps.Keys.Union(_earlierMbps.Keys).ToLookup(
            key => key.Flow,
            key => (key.Service, _mostMbps.GetValueOrDefault(key)
                + (spill * Math.Max(0, _earlierMbps.GetValueOrDefault(key) - _mostMbps.GetValueOrDefault(key)))));
        (_earlierMbps, _mostMbps) = (_mostMbps, []);
        Note(shares);
        return allowed;
    }
}
