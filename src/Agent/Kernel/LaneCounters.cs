using System.Text.Json.Nodes;
using SwanOrleans.Broker;

namespace SwanOrleans.Agent.Kernel;

/// <summary>Turns running counters, one for each lane, into rates.</summary>
/// <param name="overheadBytes">What the shaper counts for a packet beyond what these counters do.</param>
internal sealed class LaneCounters(int overheadBytes, TimeProvider time)
{
    private Dictionary<ClassId, long> _bytes = [];
    private long _readAt = time.GetTimestamp();

    /// <summary>They count packets before the limit, so held-back traffic shows.</summary>
    /// <param name="json">nft's listing of the set <c>offered</c>.</param>
    public static IEnumerable<(string? Lane, JsonNode? Counter)> OfTable(string json) =>
        from item in JsonNode.Parse(json)!["nftables"]!.AsArray()
        from element in item?["set"]?["elem"]?.AsArray() ?? []
        let entry = (element as JsonObject)?["elem"]
        select ((string?)entry?["val"], entry?["counter"]);

    /// <param name="json">nft's listing of the table of <see cref="NftScripts.Count"/>.</param>
    public static IEnumerable<(string? Lane, JsonNode? Counter)> OfCounters(string json) =>
        from item in JsonNode.Parse(json)!["nftables"]!.AsArray()
        let counter = item?["counter"]
        select (((string?)counter?["name"])?.Replace(NftScripts.CounterPrefix, ClassId.Root, StringComparison.Ordinal), counter);

    /// <summary>They count packets as they leave.</summary>
    /// <param name="json">tc's listing of the qdiscs, with statistics.</param>
    public static IEnumerable<(string? Lane, JsonNode? Counter)> OfQueues(string json) =>
        JsonNode.Parse(json)!.AsArray().Select(qdisc => ((string?)qdisc?["parent"], qdisc));

    /// <summary>Each lane's Mbps since the last reading.</summary>
    public Dictionary<ClassId, double> Read(IEnumerable<(string? Lane, JsonNode? Counter)> counters)
    {
        // A new table has seen only part of a period, which would make a small burst look like a flood.
        var seconds = Math.Max(time.GetElapsedTime(_readAt).TotalSeconds, DemandMeter.Period.TotalSeconds);
        var before = _bytes;
        (_bytes, _readAt) = ([], time.GetTimestamp());
        foreach (var (name, counter) in counters)
        {
            if (counter is not null && ClassId.Parse(name) is { } lane)
            {
                _bytes[lane] = (long)counter["bytes"]! + ((long)counter["packets"]! * overheadBytes);
            }
        }

        // A queue that is emptied is a new one, and counts from zero.
        return _bytes.ToDictionary(lane => lane.Key, lane =>
        {
            var earlier = before.GetValueOrDefault(lane.Key);
            return (lane.Value < earlier ? lane.Value : lane.Value - earlier) / seconds / DemandMeter.BytesPerMegabit;
        });
    }
}
