namespace SwanOrleans.Emulation;

/// <summary>
/// Safety rule 5. A switch refuses a slave's write by itself, but takes one from a connection that never asked for a role, and
/// from its master until a newer one has reached it. Those are for the controllers to avoid.
/// </summary>
internal sealed class WriterJudge(BreachLog log)
{
    private readonly Dictionary<Datapath, (ulong? Epoch, ulong? Newest)> _reported = [];
    private ulong? _newestWriter;

    /// <summary>Judges a write that has changed a table.</summary>
    /// <param name="epoch">The generation id with which its connection became master, or null if that is not the master.</param>
    /// <param name="newestSeen">The newest generation id that this switch has accepted.</param>
    public void Judge(Datapath datapath, ulong? epoch, ulong? newestSeen)
    {
        var newest = Newer(newestSeen, _newestWriter);
        if (epoch is not null && Newer(epoch, newest) == epoch)
        {
            _newestWriter = epoch;
            _reported.Remove(datapath);
        }
        else if (!_reported.TryGetValue(datapath, out var last) || last != (epoch, newest))
        {
            _reported[datapath] = (epoch, newest);
            var writer = epoch is null ? "a connection that is not its master" : $"epoch {epoch}, after epoch {newest} had taken over";
            log.Add(5, $"Switch {datapath.Description.Name} was written by {writer}.");
        }
    }

    private static ulong? Newer(ulong? one, ulong? other) => one is { } a && other is { } b ? (Roles.IsOlder(a, b) ? b : a) : one ?? other;
}
