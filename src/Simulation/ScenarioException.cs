namespace SwanOrleans.Simulation;

/// <summary>A study cannot be made of this scenario. The message says why, and what would do.</summary>
public sealed class ScenarioException(string message) : Exception(message);
