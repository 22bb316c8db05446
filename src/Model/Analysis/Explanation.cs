namespace SwanOrleans.Model;

/// <summary>Why a plan carries less than was asked, and what would help.</summary>
/// <param name="Shortfalls">Largest first.</param>
public sealed record Explanation(ImmutableArray<FlowShortfall> Shortfalls, UpgradeAdvice Upgrades);

/// <param name="Candidates">How many cables hold back a flow.</param>
/// <param name="Tried">How many of them were upgraded, each alone, and allocated again.</param>
/// <param name="Gainful">Those with which the network then carried more, best first.</param>
public sealed record UpgradeAdvice(int Candidates, int Tried, ImmutableArray<Upgrade> Gainful);

/// <summary>What the network carries more when both directions of a link have their capacity raised by the same factor.</summary>
/// <param name="Link">The direction that holds back more, as it is now.</param>
/// <param name="GainMbps">Negative for a class that loses to a higher one.</param>
public sealed record Upgrade(Link Link, double UpgradedMbps, ClassRates GainMbps);
