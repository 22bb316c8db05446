using Orleans.Storage;

namespace SwanOrleans.Grains.Storage;

/// <summary>Grain state that belongs to a role, not to a grain: every silo reads and writes the same record.</summary>
internal sealed class SharedRecord<T>(IGrainStorage storage, string name)
    where T : StoredRecord, new()
{
    private const int Attempts = 5;

    private readonly GrainId _owner = GrainId.Create("swan", "0");
    private readonly GrainState<T> _state = new(new T());

    public T State => _state.State!;

    public async Task ReadAsync()
    {
        await storage.ReadStateAsync(name, _owner, _state);
        State.EnsureReadable();
    }

    /// <summary>Reads for a caller who is to be told to try again if storage fails.</summary>
    /// <exception cref="OrleansException">It has. The message quotes nothing of the account.</exception>
    public async Task<T> FetchAsync()
    {
        try
        {
            await ReadAsync();
            return State;
        }
        catch (Exception failure) when (failure is not InvalidDataException)
        {
            throw new OrleansException($"The record '{name}' cannot be read: {failure.GetType().Name}.");
        }
    }

    /// <exception cref="InconsistentStateException">Another has written it since it was read.</exception>
    public Task WriteAsync() => storage.WriteStateAsync(name, _owner, _state);

    /// <summary>Reads, changes and writes, and starts again if another wrote first.</summary>
    public Task ChangeAsync(Action<T> change) => SwapAsync(() =>
    {
        change(State);
        return WriteAsync();
    });

    public Task DeleteAsync() => SwapAsync(() => _state.RecordExists ? storage.ClearStateAsync(name, _owner, _state) : Task.CompletedTask);

    private async Task SwapAsync(Func<Task> write)
    {
        for (var attempt = 1; ; attempt++)
        {
            await ReadAsync();
            try
            {
                await write();
                return;
            }
            catch (InconsistentStateException) when (attempt < Attempts)
            {
            }
        }
    }
}
