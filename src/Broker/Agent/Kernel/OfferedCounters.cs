using System.Text.Json.Nodes;

namespace SwanOrleans.Broker.Agent.Kernel;

/// <summary>Turns the running counters of one table into rates. They count packets before the limit, so held-back traffic shows.</summary>
/// <param name="overheadBytes">What the shaper counts for a packet beyond its IP length.</param>
internal sealed class OfferedCounters(int overheadBytes, TimeProvider time)
{
    private Dictionary<ClassId, long> _bytes = [];
    private long _readAt = time.GetTimestamp();

    /// <summary>Each lane's Mbps since the last reading.</summary>
    /// <param name="json">nft's listing of the set <c>offered</c>.</param>
    public Dictionary<ClassId, double> Read(string json)
    {
        // A new table has seen only part of a period, which would make a small burst look like a flood.
        var seconds = Math.Max(time.GetElapsedTime(_readAt).TotalSeconds, DemandMeter.Period.TotalSeconds);
        var before = _bytes;
        (_bytes, _readAt) = ([], time.GetTimestamp());
        foreach (var element in JsonNode.Parse(json)!["nftables"]!.AsArray().SelectMany(item => item?["set"]?["elem"]?.AsArray() ?? []))
        {
            if ((element as JsonObject)?["elem"] is { } entry && entry["counter"] is { } counter
                && ClassId.Parse((string?)entry["val"]) is { } lane)
            {
                _bytes[lane] = (long)counter["bytes"]! + ((long)counter["packets"]! * overheadBytes);
            }
        }

        return _bytes.ToDictionary(
            lane => lane.Key,
            lane => Math.Max(0, lane.Value - before.GetValueOrDefault(lane.Key)) / seconds / DemandMeter.BytesPerMegabit);
    }
}
