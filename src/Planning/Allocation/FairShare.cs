namespace SwanOrleans.Planning.Allocation;

/// <summary>Weighted max-min fairness on a single resource, by water-filling.</summary>
public static class FairShare
{
    /// <summary>
    /// The level at which shares of min(demand, weight * level) add up to the capacity, or infinity when every demand fits.
    /// </summary>
    /// <param name="claims">Demands with weights above zero. They are reordered.</param>
    public static double Level(double capacity, Span<(double Demand, double Weight)> claims)
    {
        var (demand, weight) = (0.0, 0.0);
        foreach (var claim in claims)
        {
            demand += claim.Demand;
            weight += claim.Weight;
        }

        if (demand <= capacity)
        {
            return double.PositiveInfinity;
        }

        claims.Sort((one, other) => (one.Demand / one.Weight).CompareTo(other.Demand / other.Weight));
        foreach (var claim in claims[..^1])
        {
            if (claim.Demand * weight >= capacity * claim.Weight)
            {
                return capacity / weight;
            }

            capacity -= claim.Demand;
            weight -= claim.Weight;
        }

        return capacity / claims[^1].Weight;
    }
}
