using System.Net.Sockets;

namespace SwanOrleans.Silo.Cluster;

/// <summary>A silo cannot join until it has reached every member, so it first strikes out those that are gone.</summary>
internal static class StaleMembers
{
    private const int Attempts = 10;

    public static async Task StrikeOutAsync(IMembershipTable table, ILocalSiloDetails self, CancellationToken cancellationToken)
    {
        await table.InitializeMembershipTableAsync(true, cancellationToken);
        var members = (await table.ReadAllAsync(cancellationToken)).Members.Select(row => row.Item1)
            .Where(entry => entry.Status is SiloStatus.Active or SiloStatus.ShuttingDown or SiloStatus.Stopping).ToList();
        var areGone = await Task.WhenAll(members.Select(entry => IsGoneAsync(entry, self.Name, cancellationToken)));
        foreach (var (member, _) in members.Zip(areGone).Where(row => row.Second))
        {
            // Other silos that are starting do the same, and whatever is left Orleans clears in its own time.
            for (var attempt = 0; attempt < Attempts && !await TryStrikeOutAsync(table, member, self, cancellationToken); attempt++)
            {
            }
        }
    }

    /// <summary>Silence alone may be this silo's own fault, so it counts only against a predecessor of the same name.</summary>
    private static async Task<bool> IsGoneAsync(MembershipEntry entry, string ownName, CancellationToken cancellationToken) =>
        await Knock.OnAsync(entry.SiloAddress, cancellationToken) is not SocketError.Success and var error
        && (error == SocketError.ConnectionRefused || entry.SiloName == ownName);

    private static async Task<bool> TryStrikeOutAsync(
        IMembershipTable table, MembershipEntry member, ILocalSiloDetails self, CancellationToken cancellationToken)
    {
        var rows = await table.ReadAllAsync(cancellationToken);
        if (rows.TryGet(member.SiloAddress) is not var (entry, tag) || entry.Status == SiloStatus.Dead)
        {
            return true;
        }

        entry.Status = SiloStatus.Dead;
        entry.AddSuspector(self.SiloAddress, DateTime.UtcNow);
        return await table.UpdateRowAsync(entry, tag, rows.Version.Next(), cancellationToken);
    }
}
