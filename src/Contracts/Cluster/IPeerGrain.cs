namespace SwanOrleans.Contracts;

/// <summary>What silos ask of each other. There is one on each.</summary>
[Alias("swan.peer")]
public interface IPeerGrain : IGrainWithStringKey
{
    /// <returns>The version of the intent that the silo has.</returns>
    [Alias("ping")]
    Task<long> Ping();

    /// <summary>Gives the silo a version of the intent that has been stored.</summary>
    [Alias("offer")]
    Task Offer(IntentDocument document);
}
