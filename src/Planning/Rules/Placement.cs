namespace SwanOrleans.Planning.Rules;

/// <summary>The flows and tunnels that have a place in the tables, and the ledger of what they take.</summary>
internal sealed class Placement(RuleTables tables)
{
    private readonly Dictionary<Pair, List<Wish>> _tunnels = [];
    private readonly Dictionary<Pair, int> _users = [];
    private readonly HashSet<Claim> _admitted = [];

    public Ledger Ledger { get; } = new(tables);

    public bool IsAdmitted(Claim claim) => _admitted.Contains(claim);

    public IReadOnlyList<Wish> TunnelsOf(Pair pair) => _tunnels.GetValueOrDefault(pair) ?? [];

    public bool Holds(Candidate candidate) => TunnelsOf(candidate.Pair).Any(held => ReferenceEquals(held.Candidate, candidate));

    public void Add(Wish wish)
    {
        _tunnels.TryAdd(wish.Candidate.Pair, []);
        _tunnels[wish.Candidate.Pair].Add(wish);
        Ledger.Take(wish.Candidate.Charges);
    }

    /// <summary>Adds a tunnel that is new and fits, to a pair that is served.</summary>
    public bool TryAdd(Wish wish)
    {
        var isAdded = TunnelsOf(wish.Candidate.Pair).Count > 0 && !Holds(wish.Candidate) && Ledger.Fits(wish.Candidate.Charges);
        if (isAdded)
        {
            Add(wish);
        }

        return isAdded;
    }

    public void Remove(Wish wish)
    {
        _tunnels[wish.Candidate.Pair].Remove(wish);
        Ledger.Release(wish.Candidate.Charges);
    }

    /// <summary>Takes the flow's own entries. The caller sees to it that each of its pairs has a tunnel.</summary>
    public void Admit(Claim claim)
    {
        _admitted.Add(claim);
        Ledger.Take(claim.Charges);
        Array.ForEach(claim.Pairs, pair => _users[pair] = _users.GetValueOrDefault(pair) + 1);
    }

    /// <summary>Gives back the flow's own entries, and the tunnels that no other flow needs.</summary>
    public void Evict(Claim claim)
    {
        _admitted.Remove(claim);
        Ledger.Release(claim.Charges);
        foreach (var pair in claim.Pairs)
        {
            if (--_users[pair] == 0)
            {
                Replace(pair, []);
            }
        }
    }

    public void Replace(Pair pair, IEnumerable<Wish> tunnels)
    {
        TunnelsOf(pair).ToList().ForEach(Remove);
        tunnels.ToList().ForEach(Add);
    }

    /// <summary>Whether the flow's own entries, or the tunnels of those of its pairs that it could free, overdraw a budget.</summary>
    public bool Overdraws(Claim claim, Func<Pair, bool> isOwn) =>
        Ledger.Overdraws(claim.Charges)
        || claim.Pairs.Where(isOwn).SelectMany(TunnelsOf).Any(held => Ledger.Overdraws(held.Candidate.Charges));
}
