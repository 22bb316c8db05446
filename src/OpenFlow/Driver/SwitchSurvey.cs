using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>A switch's tables and their counters, from one reading.</summary>
/// <param name="Counters">The bytes of each ingress rule over all its prefixes, with the age of the oldest.</param>
public sealed record SwitchSurvey(SwitchTable Table, ImmutableArray<IngressCounter> Counters);
