namespace SwanOrleans.Planning.Optimum;

/// <summary>What can become of traffic: a path in some period, or with no links its loss.</summary>
internal readonly record struct Fate(int Period, int[] Links)
{
    public static Fate Lost => new(0, []);

    public int Loss => Links.Length == 0 ? 1 : 0;

    public bool IsSameAs(Fate other) => Period == other.Period && Links.AsSpan().SequenceEqual(other.Links);
}

/// <summary>The urgent or the deferrable traffic that one pair offers in one period.</summary>
/// <param name="LastPeriod">The last that may carry it.</param>
internal sealed record Consignment(string Source, string Destination, int Period, int LastPeriod, double Amount)
{
    /// <summary>The fate of all that is not diverted.</summary>
    public Fate Usual { get; set; }

    public List<(Fate Fate, int Variable)> Diversions { get; } = [];

    /// <summary>The row that holds its diversions within its amount, once it has any.</summary>
    public int? Row { get; set; }

    /// <param name="trees">The cheapest ways from its source, by period.</param>
    public (Fate Fate, double Price) Cheapest(PricedTree[] trees, double priceOfLoss)
    {
        var (best, least) = (-1, priceOfLoss);
        for (var period = Period; period <= LastPeriod; period++)
        {
            var price = trees[period].PriceTo(Destination);
            (best, least) = price < least ? (period, price) : (best, least);
        }

        return (best < 0 ? Fate.Lost : new(best, [.. trees[best].LinksTo(Destination)]), least);
    }
}
