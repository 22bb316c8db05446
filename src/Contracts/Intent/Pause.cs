namespace SwanOrleans.Contracts;

/// <summary>An operator's word that the controller is to leave switches and allocations as they are.</summary>
/// <param name="By">The name of the caller who said so.</param>
[GenerateSerializer, Immutable, Alias("swan.pause")]
public sealed record Pause(string By, DateTimeOffset Since, string? Reason);
