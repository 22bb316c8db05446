using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Controller.Tenure;

/// <summary>The controller's record under its epoch. Taking office rewrites it, after which a deposed controller's writes fail.</summary>
internal sealed class ControllerStore(SharedRecord<ControllerRecord> stored, Authority authority)
{
    private bool _isInDoubt;

    public ControllerRecord Record => stored.State;

    public async Task TakeOverAsync(CancellationToken cancellationToken)
    {
        await stored.ReadAsync();

        // The lease of a server that runs alone starts afresh each time, and the record carries its epoch on.
        await authority.ReachAsync(stored.State.Epoch + 1, cancellationToken);
        await WriteAsync(_ => { });
    }

    /// <exception cref="RoundFailedException">It may or may not have been stored.</exception>
    public async Task WriteAsync(Action<ControllerRecord> change)
    {
        try
        {
            if (_isInDoubt)
            {
                await stored.ReadAsync();
            }

            _isInDoubt = true;
            stored.State.Epoch = authority.After(stored.State.Epoch);
            change(stored.State);
            await stored.WriteAsync();
            _isInDoubt = false;
        }
        catch (Exception failure) when (failure is not RoundFailedException)
        {
            throw new RoundFailedException($"The controller's record could not be stored. {failure.Message}");
        }
    }
}
