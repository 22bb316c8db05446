using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Reports;

/// <param name="Caption">What the loads are of.</param>
/// <param name="Layers">The reader chooses one. The first is shown at the start.</param>
public sealed record NetworkMap(Network Network, string Caption, ImmutableArray<MapLayer> Layers);

/// <param name="LoadsMbps">The traffic from one site to a neighbour, over all the links between them.</param>
public sealed record MapLayer(string Name, IReadOnlyDictionary<(string From, string To), double> LoadsMbps);
