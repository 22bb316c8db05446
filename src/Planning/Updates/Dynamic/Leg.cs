using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>A path node of the dependency graph: one flow's traffic on one route, as shares of the flow.</summary>
internal sealed class Leg(Route route, Resource[] gauges)
{
    private (double Load, double MoveNeed, double RaiseNeed, bool IsReleasing) _counted;

    public Route Route => route;

    public Resource[] Gauges => gauges;

    /// <summary>What must be installed before it gets traffic.</summary>
    public RuleSet[] Rules { get; set; } = [];

    /// <summary>As the ingress last acknowledged.</summary>
    public double Share { get; set; }

    /// <summary>As the ingress was last told.</summary>
    public double Next { get; set; }

    public double Target { get; set; }

    public double MoveNeedMbps => _counted.MoveNeed;

    public bool IsReady => Array.TrueForAll(Rules, rules => rules.State == RuleState.Installed);

    public bool Crosses(Resource gauge) => Array.IndexOf(gauges, gauge) >= 0;

    /// <summary>Brings its gauges up to date. A change of split and one of rate can each have happened or not.</summary>
    public void Count(Mover flow, Agenda agenda)
    {
        var (was, most) = (_counted, Math.Max(Share, Next));
        var loadMbps = flow.MostMbps * most;
        var growth = Math.Max(0, Target - Next);

        // A stranded flow moves at its old rate if its hosts are slow to come down, and no raise may take that room first.
        var hurryMbps = flow.IsStranded ? (flow.MostMbps - flow.NextMbps) * growth : 0;
        var now = _counted = (
            loadMbps,
            flow.NextMbps * growth,
            ((flow.FinalMbps - flow.NextMbps) * Target) + hurryMbps,
            loadMbps > flow.NextMbps * Next);
        if (now == was)
        {
            return;
        }

        foreach (var gauge in gauges)
        {
            gauge.Load += now.Load - was.Load;
            gauge.MoveNeed += now.MoveNeed - was.MoveNeed;
            gauge.LateNeed += now.RaiseNeed - was.RaiseNeed;
            gauge.Reserved += gauge.Component >= 0 && gauge.Component == flow.Component ? now.MoveNeed - was.MoveNeed : 0;
            gauge.Releasing += (now.IsReleasing ? 1 : 0) - (was.IsReleasing ? 1 : 0);
            agenda.Ease(gauge);
        }
    }
}
