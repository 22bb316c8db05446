namespace SwanOrleans.Planning.Rules;

/// <summary>
/// Chooses tunnels that fit the tables: one for every pair, and then those that carry most (SWAN 4.2, post-processing). The paper
/// takes it that each pair's shortest fits. Here a pair starts on the tunnels that a plan gave it, and the lightest go round.
/// </summary>
internal sealed class TunnelChoice
{
    /// <summary>Room that is left over goes to untried paths, up to this many tunnels a pair.</summary>
    private const int SpareTunnels = 4;

    private readonly Claim[] _claims;
    private readonly Pair[] _pairs;
    private readonly Wish[] _wishes;
    private readonly ILookup<Pair, Wish> _wishesOf;
    private readonly Router _router;
    private readonly RuleTables _tables;
    private readonly CancellationToken _cancellation;

    /// <param name="wishes">Most important first.</param>
    public TunnelChoice(RuleTables tables, Claim[] claims, Wish[] wishes, CancellationToken cancellation)
    {
        (_tables, _claims, _wishes, _cancellation) = (tables, claims, wishes, cancellation);
        _pairs = [.. claims.SelectMany(claim => claim.Pairs).Distinct()];
        _wishesOf = wishes.ToLookup(wish => wish.Candidate.Pair);
        Placement = new(tables);
        _router = new(tables, Placement.Ledger);
    }

    public Placement Placement { get; }

    /// <summary>Why each flow that has no place has none, by its index.</summary>
    public Dictionary<int, string> Reasons { get; } = [];

    private Ledger Ledger => Placement.Ledger;

    /// <summary>Places the classes in order, so that none loses a flow to a lower one.</summary>
    /// <param name="mayDisplace">Whether other tunnels are moved for a flow. If not, it gets only room that is free.</param>
    public void Place(Func<Claim, bool> mayDisplace, CancellationToken hurry)
    {
        var relief = new Relief(Placement, _router, _pairs, _cancellation);
        foreach (var rank in _claims.GroupBy(claim => claim.Rank))
        {
            var before = _pairs.ToDictionary(pair => pair, pair => Placement.TunnelsOf(pair).ToArray());
            Claim[] entering = [.. rank.Where(mayDisplace)];
            foreach (var claim in entering)
            {
                Placement.Admit(claim);
                foreach (var pair in claim.Pairs.Where(pair => Placement.TunnelsOf(pair).Count == 0))
                {
                    Placement.Replace(pair, _wishesOf[pair].Any() ? _wishesOf[pair] : [new(pair.Known[0], claim.Rank, 0)]);
                }
            }

            if (!relief.Negotiate(hurry))
            {
                relief.Shed(entering, before);
            }

            _router.ForgetPrices();
            foreach (var claim in rank.Where(claim => !Placement.IsAdmitted(claim)))
            {
                TryAdmit(claim);
            }
        }

        // A wish that lost its place is met by another route, if there is one.
        foreach (var wish in _wishes.Where(wish => Placement.TunnelsOf(wish.Candidate.Pair).Count > 0))
        {
            var pair = wish.Candidate.Pair;
            if (!Placement.TryAdd(wish) && Placement.TunnelsOf(pair).Count < _wishesOf[pair].Count()
                && _router.Fitting(pair, wish.Mbps) is { } other)
            {
                Placement.TryAdd(wish with { Candidate = other });
            }
        }
    }

    /// <summary>Gives the next allocation more to choose from. What it does not use is never installed.</summary>
    public void AddSpares()
    {
        for (var count = 1; count < SpareTunnels; count++)
        {
            foreach (var pair in _pairs.Where(pair => Placement.TunnelsOf(pair).Count == count))
            {
                _cancellation.ThrowIfCancellationRequested();
                if (pair.Known.FirstOrDefault(spare => !Placement.Holds(spare) && Ledger.Fits(spare.Charges)) is { } spare)
                {
                    Placement.Add(new(spare, int.MaxValue, 0));
                }
            }
        }
    }

    private void TryAdmit(Claim claim)
    {
        _cancellation.ThrowIfCancellationRequested();
        int? obstacle = Ledger.Fits(claim.Charges) ? null : claim.Charges.First(charge => !Ledger.Fits(charge)).Budget;
        Placement.Admit(claim);
        foreach (var pair in claim.Pairs.Where(pair => obstacle is null && Placement.TunnelsOf(pair).Count == 0))
        {
            var mbps = _wishesOf[pair].Sum(wish => wish.Mbps);
            if (_router.Fitting(pair, mbps) is { } candidate)
            {
                Placement.Add(new(candidate, claim.Rank, mbps));
            }
            else
            {
                obstacle = _router.Obstacle(pair);
            }
        }

        if (obstacle is { } budget)
        {
            Placement.Evict(claim);
            Reasons[claim.Index] = $"{_tables.Describe(budget)}, and no way round it was found.";
        }
    }
}
