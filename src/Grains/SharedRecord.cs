using Orleans.Storage;

namespace SwanOrleans.Grains;

/// <summary>Grain state that belongs to a role, not to a grain: every silo's controller reads and writes the same record.</summary>
internal sealed class SharedRecord<T>(IGrainStorage storage, string name)
    where T : StoredRecord, new()
{
    private readonly GrainId _owner = GrainId.Create("swan", "0");
    private readonly GrainState<T> _state = new(new T());

    public T State => _state.State!;

    public async Task ReadAsync()
    {
        await storage.ReadStateAsync(name, _owner, _state);
        State.EnsureReadable();
    }

    /// <exception cref="InconsistentStateException">Another has written it since it was read.</exception>
    public Task WriteAsync() => storage.WriteStateAsync(name, _owner, _state);
}
