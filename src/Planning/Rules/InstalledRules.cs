using SwanOrleans.Model;

namespace SwanOrleans.Planning.Rules;

/// <summary>What the tables hold before an update, for a plan that must go in beside it.</summary>
/// <param name="Entries">By switch, all the entries that are taken.</param>
/// <param name="Routes">The routes of the site view that are in place, and so take nothing more.</param>
/// <param name="Flows">The flows between sites whose own entries are in place.</param>
public sealed record InstalledRules(IReadOnlyDictionary<string, int> Entries, IReadOnlySet<Route> Routes, IReadOnlySet<FlowKey> Flows);
