using Orleans.Storage;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Silo.Storage;

/// <summary>
/// A shadow's view of storage. What operators have said and done is shared with live silos. Every other record has a name of its own,
/// so that no live controller inherits a bound, a roster, an epoch or a figure that was only imagined.
/// </summary>
internal sealed class ShadowStorage(IGrainStorage all) : IGrainStorage
{
    public const string Prefix = "shadow-";

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        all.ReadStateAsync(Rename(stateName), grainId, grainState);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        all.WriteStateAsync(Rename(stateName), grainId, grainState);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        all.ClearStateAsync(Rename(stateName), grainId, grainState);

    private static string Rename(string name) =>
        name is CommonRecords.Intent or CommonRecords.Tokens or CommonRecords.Events ? name : Prefix + name;
}
