using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>
/// The state that switches, hosts and the observer share. Every event happens inside <see cref="Enter"/>, one at a time,
/// so there is one history and each state in it is judged.
/// </summary>
internal sealed class DataPlane
{
    private readonly Lock _gate = new();
    private readonly TimeProvider _time;
    private readonly TrafficMap _map;
    private readonly Dictionary<FlowKey, FlowState> _flows = [];

    /// <summary>Flows that were only ever named at rate zero. They load nothing, so they are traced only when that matters.</summary>
    private readonly HashSet<FlowKey> _untraced = [];
    private readonly Dictionary<string, SenderTraits> _traits = [];
    private readonly PriorityQueue<(FlowState Flow, string Sender), DateTimeOffset> _expiries = new();

    public DataPlane(double scratch, TimeProvider time)
    {
        _time = time;
        Congestion = new CongestionJudge(scratch, Log);
        Writers = new WriterJudge(Log);
        _map = new TrafficMap(Topology, Congestion);
    }

    public BreachLog Log { get; } = new();

    public Topology Topology { get; } = new();

    public CongestionJudge Congestion { get; }

    public WriterJudge Writers { get; }

    public bool KnowsBelief { get; set; } = true;

    /// <summary>The time of the event in hand. It never goes back.</summary>
    public DateTimeOffset Now { get; private set; }

    /// <summary>Takes the lock and plays what has run out since the last event, each at its own time. So no timer can be late.</summary>
    public Lock.Scope Enter()
    {
        var now = _time.GetUtcNow();
        var scope = _gate.EnterScope();
        while (_expiries.TryPeek(out var expiry, out var due) && due <= now)
        {
            _expiries.Dequeue();
            Now = due;
            Update(expiry.Flow, expiry.Sender, _ => { });
        }

        Now = now > Now ? now : Now;
        return scope;
    }

    public void SetSending(string sender, FlowKey key, TimedRate rate) => Set(sender, key, rate.Until, state => state.Sending = rate);

    public void RecordGrant(string sender, FlowKey key, TimedRate rate) => Set(sender, key, rate.Until, state => state.Grant = rate);

    public void Excuse(FlowKey key) => Flow(key).IsExcused = true;

    public double SendingMbps(FlowKey key) => _flows.GetValueOrDefault(key)?.SendingMbps ?? 0;

    public double DeliveredShare(FlowKey key) => Flow(key).DeliveredShare;

    public double QueueMbps(string wireName, uint queue) => new PriorityQueues(_flows.Values).CarriedMbps(Topology.Link(wireName), queue);

    public double DeliveredMbps(string name, FlowKey key) => _flows.GetValueOrDefault(key) is { } flow
        && flow.Senders.TryGetValue(name, out var sender)
            ? new PriorityQueues(_flows.Values).DeliveredMbps(flow, sender)
            : 0;

    public void SetTraits(string name, SenderTraits traits)
    {
        _traits[name] = traits;
        foreach (var flow in _flows.Values.Where(flow => flow.Senders.ContainsKey(name)))
        {
            Update(flow, name, sender => sender.Traits = traits);
        }
    }

    public void Believe(IReadOnlyDictionary<FlowKey, double> ratesMbps)
    {
        foreach (var (key, rateMbps) in ratesMbps)
        {
            if (rateMbps != 0)
            {
                Flow(key);
            }
            else if (!_flows.ContainsKey(key))
            {
                _untraced.Add(key);
            }
        }

        foreach (var flow in _flows.Values)
        {
            var rateMbps = ratesMbps.GetValueOrDefault(flow.Key);
            if (rateMbps != flow.BelievedMbps)
            {
                flow.BelievedMbps = rateMbps;
                Rerate(flow);
            }
        }

        Congestion.Judge();
    }

    /// <summary>Judges the state that one operation on a switch has left.</summary>
    public void TablesChanged(Datapath datapath, TableEffect effect)
    {
        // A rule that still has traffic is not reported here: the new trace shows what becomes of that traffic.
        foreach (var rule in effect.Removed.Where(rule => rule.Streams == 0 && rule.DrainedAt > Now))
        {
            var earlyMs = (rule.DrainedAt - Now).TotalMilliseconds;
            Log.Add(2, $"Switch {datapath.Description.Name} lost its {rule} {earlyMs:0.###} ms before the last packet was due there.");
        }

        var flows = _map.Readers(effect.Places);
        _map.Retrace(flows, Now, drains: true);
        foreach (var flow in flows)
        {
            flow.JudgeDelivery(Log);
        }

        Congestion.Judge();
    }

    /// <summary>Makes a change that is no doing of the controller's, and excuses what it breaks.</summary>
    public void ChangeTopology(Action<Topology> change, bool rewired)
    {
        var wasInService = Topology.Network.Sites.SelectMany(site => Topology.InService(site.Name)).ToHashSet();

        // A flow that the change may break must be there to be excused, in case it starts before it has been mended.
        TraceFlows(_ => rewired);
        change(Topology);
        TraceFlows(HasNewIngress);
        foreach (var flow in _flows.Values)
        {
            var fault = flow.Trace.Fault;
            _map.Retrace([flow], Now, drains: false);
            flow.IsExcused |= (rewired && flow.Trace.Fault != fault) || HasNewIngress(flow.Key);
            flow.JudgeDelivery(Log);
        }

        Congestion.Tolerate(Topology.Links);
        Congestion.Judge();

        bool HasNewIngress(FlowKey key) => !Topology.InService(key.Source).All(wasInService.Contains);
    }

    private void TraceFlows(Func<FlowKey, bool> isWanted) => _untraced.Where(isWanted).ToList().ForEach(key => Flow(key));

    private FlowState Flow(FlowKey key)
    {
        if (!_flows.TryGetValue(key, out var flow))
        {
            _untraced.Remove(key);
            _flows[key] = flow = new FlowState(key);
            _map.Retrace([flow], Now, drains: false);
        }

        return flow;
    }

    private void Set(string name, FlowKey key, DateTimeOffset? until, Action<Sender> change)
    {
        var flow = Flow(key);
        Update(flow, name, change);
        if (until > Now)
        {
            _expiries.Enqueue((flow, name), until.Value);
        }
    }

    private void Update(FlowState flow, string name, Action<Sender> change)
    {
        var sender = flow.Senders.GetValueOrDefault(name)
            ?? (flow.Senders[name] = new Sender { Traits = _traits.GetValueOrDefault(name) ?? new() });
        change(sender);
        (sender.Sending, sender.Grant) = (sender.Sending.At(Now), sender.Grant.At(Now));
        flow.JudgeSending(name, sender, Log);
        if (sender is { Sending.RateMbps: 0, Grant.RateMbps: 0 })
        {
            flow.Senders.Remove(name);
        }

        Rerate(flow);
        Congestion.Judge();
    }

    private void Rerate(FlowState flow)
    {
        _map.Rerate(flow, Now);
        flow.JudgeDelivery(Log);
        if (KnowsBelief)
        {
            flow.JudgeGrants(Log);
        }
    }
}
