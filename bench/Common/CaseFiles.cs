using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Bench.Common;

internal sealed record CaseFiles(string NetworkPath, string DemandsPath)
{
    public (Network Network, ImmutableArray<Flow> Flows) Read()
    {
        var network = NetworkFile.Parse(InputText.Read(NetworkPath), NetworkPath).Network;
        var demands = DemandsFile.Parse(InputText.Read(DemandsPath), DemandsPath, network, ClassMix.AllBackground, 1);
        return (network, Flow.Aggregate(demands.Intervals[0].Demands));
    }
}
