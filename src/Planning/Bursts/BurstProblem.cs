namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// One class's traffic, whose rates are settled and whose routes are not. A <em>routing</em> gives each commodity a share for each of its
/// choices; the shares add up to 1, and an array of them is never changed.
/// </summary>
/// <param name="CapacityMbps">What loads are measured against.</param>
/// <param name="RoomMbps">What the class's normal traffic, with its margins, may take of each link.</param>
/// <param name="HigherMbps">The normal traffic of the classes above. Their bursts are commodities with one choice.</param>
/// <param name="Commodities">Those of one flow lie together.</param>
/// <param name="Together">How many flows may burst at once.</param>
internal sealed record BurstProblem(
    double[] CapacityMbps, double[] RoomMbps, double[] HigherMbps, Commodity[] Commodities, double Together)
{
    public int LinkCount => CapacityMbps.Length;

    /// <summary>The links that are up.</summary>
    public int[] Links { get; } = [.. Enumerable.Range(0, CapacityMbps.Length).Where(link => CapacityMbps[link] > 0)];

    /// <summary>A routing that fits.</summary>
    public double[][] Start => [.. Commodities.Select(commodity => commodity.Start)];
}

/// <summary>Traffic that is routed as one: the normal traffic or the burst of a flow's part, or both if it is unsplittable.</summary>
/// <param name="Flow">Commodities with the same number burst together.</param>
/// <param name="Part">Its flow in the class's problem, or negative for a burst of a higher class.</param>
/// <param name="Choices">The part's candidates, shortest first, and then perhaps the split that it had before.</param>
/// <param name="Start">The shares that the allocator left it with.</param>
internal sealed record Commodity(int Flow, int Part, Choice[] Choices, double[] Start)
{
    public double NormalMbps { get; init; }

    /// <summary>The normal traffic with its margin.</summary>
    public double InflatedMbps { get; init; }

    public double BurstMbps { get; init; }

    /// <summary>True if it must end on one path.</summary>
    public bool IsWhole { get; init; }

    /// <summary>True if a search must leave it where it starts.</summary>
    public bool IsPinned { get; init; }

    /// <summary>The choice that the previous plan made.</summary>
    public int? Earlier { get; init; }

    public double[] AllOn(int choice)
    {
        var shares = new double[Choices.Length];
        shares[choice] = 1;
        return shares;
    }
}

/// <summary>A path, or a fixed split over several.</summary>
/// <param name="Hops">Each link once, with the part of the traffic that crosses it.</param>
/// <param name="Length">Its mean latency, in links of mean latency.</param>
/// <param name="Paths">The candidates of the class's problem that it stands for.</param>
internal sealed record Choice((int Link, double Share)[] Hops, double Length, (int Candidate, double Share)[] Paths);
