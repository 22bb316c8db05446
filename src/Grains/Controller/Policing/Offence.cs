using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Policing;

/// <summary>A flow that is policed.</summary>
/// <param name="At">The timestamp of the last finding.</param>
/// <param name="Blamed">The services that have been named since it began. Null stands for sources that could not be.</param>
internal sealed record Offence(FlowKey Flow, long At, ImmutableHashSet<string?> Blamed);
