using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Brokers;

/// <summary>What a broker knows of one host.</summary>
internal sealed class HostAccount(string host, long firstGrantId)
{
    public string Host => host;

    public long FirstGrantId { get; } = firstGrantId;

    public long LastGrantId { get; set; }

    public TimeSpan AskedAt { get; set; }

    public TrafficClass Class { get; set; }

    public Dictionary<LaneId, Claim> Claims { get; } = [];

    /// <summary>Whether its last request raised a demand that only a larger allocation could meet.</summary>
    public bool HasOutgrown { get; set; }

    /// <summary>When it last said what it sends. Null if it never has, or has stopped.</summary>
    public TimeSpan? ReportedAt { get; private set; }

    /// <returns>The seconds that the request's report covers, or null if it has none.</returns>
    public double? TakeReport(GrantRequest request, TimeSpan now, TimeSpan patience)
    {
        var last = now - ReportedAt < patience ? ReportedAt : null;
        ReportedAt = request.Sent is null ? last : now;
        return request.Sent is null ? null : (now - (last ?? now)).TotalSeconds;
    }

    public bool WouldGetAnotherGrant()
    {
        foreach (var claim in Claims.Values)
        {
            if (claim.Lane.Offer(claim) != claim.GrantedMbps)
            {
                return true;
            }
        }

        return false;
    }
}
