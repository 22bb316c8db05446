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
