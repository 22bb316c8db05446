using SwanOrleans.Grains.Events;

namespace SwanOrleans.Grains.Cluster;

/// <summary>Follows the membership, and tells of silos that go. All see the same, so only the first of the rest by name speaks.</summary>
public sealed class Departures(SiloAddress self, NetworkEvents events)
{
    private Dictionary<SiloAddress, ClusterMember> _living = [];

    /// <returns>Whether any silo has gone.</returns>
    public bool Note(IEnumerable<ClusterMember> members)
    {
        var before = _living;
        _living = members.Where(member => member.Status != SiloStatus.Dead).ToDictionary(member => member.SiloAddress);
        List<ClusterMember> gone = [.. before.Values.Where(member => !_living.ContainsKey(member.SiloAddress))];
        var speaker = _living.Values.Where(member => member.Status == SiloStatus.Active)
            .OrderBy(member => member.Name, StringComparer.Ordinal).ThenBy(member => member.SiloAddress).FirstOrDefault();
        foreach (var member in self.Equals(speaker?.SiloAddress) ? gone : [])
        {
            if (member.Status == SiloStatus.Active)
            {
                events.SiloLost(member.Name);
            }
            else if (member.Status.IsTerminating())
            {
                events.SiloLeft(member.Name);
            }
        }

        return gone.Count > 0;
    }
}
