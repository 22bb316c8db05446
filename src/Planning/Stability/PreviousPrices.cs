using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Stability;

/// <summary>Turns an allocator's prices, which go by link number, into a plan's, which go by name, and back.</summary>
internal static class PreviousPrices
{
    /// <summary>Null when the plan has no price for the class on any link that is still up.</summary>
    public static LinkPrice[]? Read(Plan? previous, TrafficClass trafficClass, PathGraph graph)
    {
        LinkPrice[]? prices = null;
        foreach (var priced in previous?.Prices ?? [])
        {
            if (priced.Class == trafficClass && graph.TryFindLiveLink(priced.Link, out var link))
            {
                (prices ??= new LinkPrice[graph.Links.Length])[link] = Sound(priced.Price);
            }
        }

        return prices;
    }

    public static void Write(LinkPrice[]? prices, TrafficClass trafficClass, PathGraph graph, ImmutableArray<PricedLink>.Builder list)
    {
        for (var link = 0; link < prices?.Length; link++)
        {
            if (Sound(prices[link]) is { FairRateMbps: > 0 } or { TollMs: > 0 })
            {
                list.Add(new(graph.Links[link].Name, trafficClass, Sound(prices[link])));
            }
        }
    }

    private static LinkPrice Sound(LinkPrice price) => new(Sound(price.FairRateMbps), Sound(price.TollMs));

    private static double Sound(double amount) => amount is > 0 and < double.PositiveInfinity ? amount : 0;
}
