namespace SwanOrleans.Simulation;

/// <summary>A failure, and its repair.</summary>
/// <param name="Element">A site, switch, link or risk group.</param>
/// <param name="Start">From the start of the first interval.</param>
public readonly record struct Outage(string Element, TimeSpan Start, TimeSpan Duration);
