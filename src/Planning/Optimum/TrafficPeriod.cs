using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Optimum;

/// <summary>A stretch of time in which the links stay as they are, and the traffic that each pair offers in it.</summary>
/// <param name="UrgentMegabits">Lost unless it is carried within the period.</param>
/// <param name="DeferrableMegabits">May wait for any later period.</param>
public sealed record TrafficPeriod(SiteView View, double Seconds, double[] UrgentMegabits, double[] DeferrableMegabits);
