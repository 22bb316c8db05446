namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Who waits for one resource. An entry lapses when its flow is next looked at, for whatever reason.</summary>
internal sealed class WaitList
{
    private readonly List<Entry> _forRoom = [];
    private readonly List<Entry> _forSurplus = [];
    private double _leastRoom = double.MaxValue;

    public List<RuleSet> IdleRules { get; } = [];

    /// <summary>False only if no move waits for room.</summary>
    public bool MayHoldMoves => _forRoom.Count > 0;

    public bool IsEmpty => _forRoom.Count + _forSurplus.Count + IdleRules.Count == 0;

    public IEnumerable<Mover> Moves => _forRoom.Where(entry => entry.Ticket == entry.Flow.Ticket).Select(entry => entry.Flow);

    public void AddForRoom(Mover flow, double amount)
    {
        _forRoom.Add(new(flow, flow.Ticket, amount));
        _leastRoom = Math.Min(_leastRoom, amount);
    }

    public void AddForSurplus(Mover flow, double amount) => _forSurplus.Add(new(flow, flow.Ticket, amount));

    /// <summary>Wakes those for whom the resource now has enough.</summary>
    public void Wake(Resource resource, Agenda agenda)
    {
        if (resource.Free >= _leastRoom)
        {
            _leastRoom = Sift(_forRoom, resource.RoomFor, agenda);
        }

        if (resource.Surplus >= 0)
        {
            Sift(_forSurplus, _ => resource.Surplus, agenda);
            IdleRules.ForEach(agenda.IdleRules.Enqueue);
            IdleRules.Clear();
        }
    }

    private static double Sift(List<Entry> entries, Func<Mover, double> available, Agenda agenda)
    {
        var (kept, least) = (0, double.MaxValue);
        for (var i = 0; i < entries.Count; i++)
        {
            var entry = entries[i];
            if (entry.Ticket != entry.Flow.Ticket)
            {
                continue;
            }

            if (entry.Amount <= available(entry.Flow))
            {
                agenda.Wake(entry.Flow);
            }
            else
            {
                (entries[kept++], least) = (entry, Math.Min(least, entry.Amount));
            }
        }

        entries.RemoveRange(kept, entries.Count - kept);
        return least;
    }

    private readonly record struct Entry(Mover Flow, int Ticket, double Amount);
}
