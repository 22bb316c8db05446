namespace SwanOrleans.Model;

/// <summary>How sought-after a link was in one class. The next allocation gets there sooner by starting from it.</summary>
/// <param name="FairRateMbps">About the rate, for each unit of weight, to which the link holds flows. Zero if it holds none.</param>
/// <param name="TollMs">The latency that flows would take on to stay off it.</param>
public readonly record struct LinkPrice(double FairRateMbps, double TollMs);

/// <summary>The price of the link named <paramref name="Link"/> in one class.</summary>
public sealed record PricedLink(string Link, TrafficClass Class, LinkPrice Price);
