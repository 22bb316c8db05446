using System.Text.Json;
using Orleans.Storage;

namespace SwanOrleans.Grains.Tests.Support;

/// <summary>Storage with compare-and-swap, whose writes can be made to fail before or after they land.</summary>
internal sealed class FlakyStorage : IGrainStorage
{
    private int _writes;

    public Dictionary<string, (string Tag, string Json)> Records { get; } = [];

    public Action BeforeWrite { get; set; } = () => { };

    public Action AfterWrite { get; set; } = () => { };

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        grainState.RecordExists = Records.TryGetValue(stateName, out var record);
        (grainState.ETag, grainState.State) = (record.Tag, JsonSerializer.Deserialize<T>(record.Json ?? "{}")!);
        return Task.CompletedTask;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        BeforeWrite();
        Records[stateName] = Records.GetValueOrDefault(stateName).Tag == grainState.ETag
            ? (grainState.ETag = $"{++_writes}", JsonSerializer.Serialize(grainState.State))
            : throw new InconsistentStateException("Overtaken.");
        AfterWrite();
        return Task.CompletedTask;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Task.FromResult(Records.Remove(stateName));
}
