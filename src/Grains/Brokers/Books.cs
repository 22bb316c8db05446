using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Brokers;

/// <summary>What a broker on a silo that is stopping hands to its successor, which then needs no recovery.</summary>
[GenerateSerializer, Immutable, Alias("swan.books")]
internal sealed record Books(ImmutableArray<LaneRate> Allocation, ImmutableArray<BookEntry> Entries)
{
    /// <summary>What the controller has not yet been told. A silo of a release without usage sends none.</summary>
    [Id(0)]
    public ImmutableArray<LaneReport>? Unreported { get; init; }
}

[GenerateSerializer, Immutable, Alias("swan.book-entry")]
internal sealed record BookEntry(string Host, LaneId Lane, double DemandMbps, double OutstandingMbps);
