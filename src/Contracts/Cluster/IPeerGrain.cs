namespace SwanOrleans.Contracts;

/// <summary>What silos ask of each other. There is one on each.</summary>
[Alias("swan.peer")]
public interface IPeerGrain : IGrainWithStringKey
{
    /// <returns>The version of the intent that the silo has.</returns>
    [Alias("ping")]
    Task<long> Ping();

    /// <summary>Returns when the silo has this version of the intent.</summary>
    [Alias("catch-up")]
    Task CatchUp(long intentVersion);
}
