using Microsoft.Extensions.Logging;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Storage;
using SwanOrleans.Planning.Prediction;

namespace SwanOrleans.Grains.Controller.View;

internal sealed record PairRecord(string Source, string Destination, PairHistory History);

internal sealed class ForecastRecord : StoredRecord
{
    /// <summary>The epoch of the controller that wrote it.</summary>
    public long Epoch { get; set; }

    /// <summary>Those that have sent anything lately.</summary>
    public ImmutableArray<PairRecord> Pairs { get; set; } = [];
}

/// <summary>Writes the history in the background. No round waits for it: a lost write costs the next controller one interval.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class ForecastStore(SharedRecord<ForecastRecord> stored, Authority authority, ILogger logger)
{
    private ImmutableArray<PairRecord>? _unwritten;
    private Task _writing = Task.CompletedTask;

    public void Store(ImmutableArray<PairRecord> pairs)
    {
        _unwritten = pairs;
        _writing = _writing.IsCompleted ? WriteAsync() : _writing;
    }

    private async Task WriteAsync()
    {
        while (_unwritten is { } pairs)
        {
            _unwritten = null;
            try
            {
                await stored.ChangeAsync(record => (record.Epoch, record.Pairs) = (authority.After(record.Epoch), pairs));
            }
            catch (Exception failure)
            {
                logger.ForecastNotStored(failure.GetType().Name);
            }
        }
    }
}
