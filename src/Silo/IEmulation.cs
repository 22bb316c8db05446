namespace SwanOrleans.Silo;

/// <summary>The emulated network round a server. Where one is registered, an admin can disturb it and watch the controller cope.</summary>
public interface IEmulation
{
    /// <summary>Both directions of each link that is cut.</summary>
    ImmutableArray<string> CutWires { get; }

    /// <summary>For each service that emulated hosts play, the factor by which its demands are multiplied.</summary>
    IReadOnlyDictionary<string, double> Surges { get; }

    /// <summary>Cuts or mends a link in both directions.</summary>
    void SetCut(string wireName, bool isCut);

    /// <param name="service">One of <see cref="Surges"/>.</param>
    void Surge(string service, double factor);
}
