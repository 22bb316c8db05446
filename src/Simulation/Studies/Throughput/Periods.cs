using SwanOrleans.Model;
using SwanOrleans.Planning.Optimum;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>Merges a timeline's steps into periods, and its flows into pairs of sites.</summary>
internal sealed class Periods
{
    private readonly Timeline _timeline;
    private readonly (string, string)[] _pairs;
    private readonly int[] _pairOfFlow;

    public Periods(Timeline timeline)
    {
        _timeline = timeline;
        _pairs = [.. timeline.Flows.Select(flow => (flow.Source, flow.Destination)).Distinct()];
        var numbers = _pairs.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        _pairOfFlow = [.. timeline.Flows.Select(flow => numbers[(flow.Source, flow.Destination)])];
    }

    public int PairCount => _pairs.Length;

    /// <param name="cuts">The first step of each period, and then the number of steps. Links must not change within a period.</param>
    public ThroughputBound Bound(int[] cuts) => new(_pairs, [.. cuts.Zip(cuts.Skip(1), Merge)]);

    /// <summary>The highest load / capacity that a step's interactive traffic would cause on its shortest paths, at scale 1.</summary>
    public double InteractivePeak(Step step)
    {
        var loads = new double[step.Topology.Links.Length];
        foreach (var (index, flow) in _timeline.Flows.Index().Where(flow => flow.Item.Class == TrafficClass.Interactive))
        {
            foreach (var link in step.Topology.ShortestPath(flow) ?? [])
            {
                loads[link] += step.DemandMbps[index] / step.Topology.CapacityMbps[link];
            }
        }

        return loads.Max();
    }

    private TrafficPeriod Merge(int first, int end)
    {
        var (urgent, deferrable, steps) = (new double[_pairs.Length], new double[_pairs.Length], _timeline.Steps[first..end]);
        foreach (var step in steps)
        {
            for (var flow = 0; flow < _pairOfFlow.Length; flow++)
            {
                var megabits = _timeline.Flows[flow].Class == TrafficClass.Interactive ? urgent : deferrable;
                megabits[_pairOfFlow[flow]] += step.DemandMbps[flow] * step.Seconds;
            }
        }

        return new(steps[0].Topology.View, steps.Sum(step => step.Seconds), urgent, deferrable);
    }
}
