using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>The latest rounds of this silo's controller and those before it. No round waits for them to be read or stored.</summary>
public sealed class RoundHistory([FromKeyedServices(StoredRecord.Storage)] IGrainStorage storage)
{
    public const int Capacity = 1000;

    private ImmutableList<RoundReport> _known = [];
    private volatile bool _hasUnstored;
    private volatile bool _lacksStored;

    private SharedRecord<RoundsRecord> Stored => new(storage, "rounds");

    /// <summary>Stores what has been added. After a failure it is all still there for the next time.</summary>
    public async Task FlushAsync()
    {
        if (_hasUnstored)
        {
            _hasUnstored = false;
            try
            {
                await Stored.ChangeAsync(record => record.Rounds = Learn(record.Rounds));
            }
            catch
            {
                _hasUnstored = true;
                throw;
            }
        }
    }

    /// <summary>Others may have run rounds since this silo last looked.</summary>
    internal void TakeOver() => _lacksStored = true;

    internal void Add(RoundReport round)
    {
        ImmutableInterlocked.Update(ref _known, rounds => (rounds.Count < Capacity ? rounds : rounds.RemoveAt(0)).Add(round));
        _hasUnstored = true;
    }

    /// <summary>Oldest first.</summary>
    internal async Task<ImmutableArray<RoundReport>> ReadAsync(DateTimeOffset from)
    {
        if (_lacksStored)
        {
            Learn((await Stored.FetchAsync()).Rounds);
            _lacksStored = false;
        }

        return [.. _known.Where(round => round.Time >= from)];
    }

    /// <summary>A server that runs alone counts its rounds from 1 at each start, so a number is not enough to tell them apart.</summary>
    private ImmutableList<RoundReport> Learn(IEnumerable<RoundReport> stored)
    {
        ImmutableInterlocked.Update(ref _known, rounds =>
            [.. rounds.UnionBy(stored, round => (round.Number, round.Time)).OrderBy(round => round.Time).TakeLast(Capacity)]);
        return _known;
    }
}

internal sealed class RoundsRecord : StoredRecord
{
    /// <summary>Oldest first.</summary>
    public ImmutableList<RoundReport> Rounds { get; set; } = [];
}
