using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Hosts;

/// <summary>A host that asks through the real grant client, and sends all that it is granted.</summary>
internal sealed class EmulatedHost
{
    private readonly string _name;
    private readonly string _site;
    private readonly EmulatedNetwork _network;
    private readonly TimeProvider _time;
    private readonly TaskCompletionSource _answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Dictionary<FlowKey, double> _sendingMbps = [];
    private DateTimeOffset _until;

    public EmulatedHost(string name, string site, IGrantTransport transport, EmulatedNetwork network, TimeProvider time)
    {
        (_name, _site, _network, _time) = (name, site, network, time);
        Client = new GrantClient(transport, site, time);
        Client.Granted += Obey;
        Client.Failed += _ => _answered.TrySetResult();
    }

    public GrantClient Client { get; }

    /// <summary>Completes when its first request has been answered, or has failed.</summary>
    public Task Answered => _answered.Task;

    private static TrafficClass ClassOf(Grant grant) => TrafficClasses.ByPriority.Single(known => known.Dscp() == grant.Dscp);

    private void Obey(HeldGrant held)
    {
        var until = _time.GetUtcNow() + held.Remaining;
        var granted =
            held.Grant.Grants.ToDictionary(rate => new FlowKey(_site, rate.Destination, ClassOf(held.Grant)), rate => rate.RateMbps);
        foreach (var flow in _sendingMbps.Keys.Union(granted.Keys))
        {
            var rateMbps = granted.GetValueOrDefault(flow);
            if (rateMbps < _sendingMbps.GetValueOrDefault(flow))
            {
                _network.SetSending(_name, flow, rateMbps, until < _until ? until : _until);
            }

            if (flow.Class != TrafficClass.Interactive)
            {
                _network.RecordGrant(_name, flow, rateMbps, until);
            }

            _network.SetSending(_name, flow, rateMbps, until);
        }

        (_sendingMbps, _until) = (granted, until);
        _answered.TrySetResult();
    }
}
