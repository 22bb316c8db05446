using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>
/// Checks the safety rules after every switch operation and every change of rate. It goes by the switches' own tables and
/// the hosts' own rates, and knows nothing of plans or of how a controller lays out its rules. Thread-safe.
/// </summary>
public sealed class Observer
{
    private readonly DataPlane _plane;

    internal Observer(DataPlane plane) => _plane = plane;

    /// <summary>The first thousand breaches, oldest first. One that lasts is listed once.</summary>
    public IReadOnlyList<Breach> Breaches
    {
        get
        {
            using var moment = _plane.Enter();
            return _plane.Log.Breaches;
        }
    }

    public long BreachCount
    {
        get
        {
            using var moment = _plane.Enter();
            return _plane.Log.Count;
        }
    }

    /// <summary>The load / capacity that an operator has chosen to allow, wherever that is looser than safety rule 1.</summary>
    public double? MaxLoad
    {
        get
        {
            using var moment = _plane.Enter();
            return _plane.Congestion.MaxLoad;
        }

        set
        {
            if (value is { } load && !(double.IsFinite(load) && load > 0))
            {
                throw new ArgumentOutOfRangeException(nameof(value), load, "The highest load must be a finite number above zero.");
            }

            using var moment = _plane.Enter();
            _plane.Congestion.MaxLoad = value;
        }
    }

    /// <summary>False when <see cref="Believe"/> is told of interactive flows alone. Rule 3 then shows only through rule 1.</summary>
    public bool KnowsBelief
    {
        get => _plane.KnowsBelief;
        set => _plane.KnowsBelief = value;
    }

    /// <summary>Changes both bounds of safety rule 1. A link that is beyond the new ones may stay so, and get no worse.</summary>
    public void Hold(double scratch, double? maxLoad)
    {
        CongestionJudge.Validate(scratch);
        using var moment = _plane.Enter();
        if ((scratch, maxLoad) != (_plane.Congestion.Scratch, MaxLoad))
        {
            (MaxLoad, _plane.Congestion.Scratch) = (maxLoad, scratch);
            _plane.Congestion.Tolerate(_plane.Topology.Links);
            _plane.Congestion.Judge();
        }
    }

    /// <summary>Lets these flows' traffic be lost until the tables first carry them all the way.</summary>
    public void ExcuseUntilWhole(IEnumerable<FlowKey> flows)
    {
        using var moment = _plane.Enter();
        foreach (var flow in flows)
        {
            _plane.Excuse(flow);
        }
    }

    /// <summary>The highest load / capacity of any link since the last call.</summary>
    public double TakePeakLoad()
    {
        using var moment = _plane.Enter();
        return _plane.Congestion.TakePeakLoad(_plane.Topology.Links);
    }

    /// <summary>What a wire carries now, as safety rule 1 counts it: without bursts, or what is above a grant on purpose.</summary>
    public double LoadMbps(string wireName)
    {
        using var moment = _plane.Enter();
        return Math.Max(0, _plane.Topology.Link(wireName).Counted.AllMbps);
    }

    /// <summary>All that leaves one queue of a wire now, if links serve their queues in strict priority and lose the rest.</summary>
    public double QueueMbps(string wireName, uint queue)
    {
        using var moment = _plane.Enter();
        return _plane.QueueMbps(wireName, queue);
    }

    /// <summary>What now reaches the destination of what one host sends, past the meters and those queues.</summary>
    public double DeliveredMbps(string sender, FlowKey flow)
    {
        using var moment = _plane.Enter();
        return _plane.DeliveredMbps(sender, flow);
    }

    /// <summary>What the hosts of a flow between sites send now.</summary>
    public double SendingMbps(FlowKey flow)
    {
        using var moment = _plane.Enter();
        return _plane.SendingMbps(flow);
    }

    /// <summary>The share of what a flow sends, or would send, that the tables and links now take to its destination.</summary>
    public double DeliveredShare(FlowKey flow)
    {
        using var moment = _plane.Enter();
        return _plane.DeliveredShare(flow);
    }

    /// <summary>
    /// Sets, for all flows at once, the rate that the controller believes each may be sending. A flow that is absent has 0.
    /// For an interactive flow it is the estimate.
    /// </summary>
    public void Believe(IReadOnlyDictionary<FlowKey, double> ratesMbps)
    {
        foreach (var (flow, rateMbps) in ratesMbps)
        {
            Rates.Validate(flow, rateMbps);
        }

        using var moment = _plane.Enter();
        _plane.Believe(ratesMbps);
    }
}
