namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// The cost that decides among routings with the same peak: latency, the number of flows off their shortest paths, and links that a burst
/// brings near the peak. A cost of 1 is the traffic of a mean commodity going one mean link further.
/// </summary>
internal sealed class Preferences
{
    // Bursts are rare, so their latency counts for less than that of traffic which is always there.
    private const double BurstWeight = 0.25;

    // The same for a detour of any size, so that a few large flows move sooner than many small ones.
    private const double DetourCost = 0.02;

    // What the previous plan chose seems this much shorter, so that near ties do not change sides with every round.
    private const double EarlierLength = 0.9;

    private readonly BurstProblem _problem;
    private readonly double _unitMbps;

    public Preferences(BurstProblem problem, double worstPeak)
    {
        (_problem, WorstPeak) = (problem, worstPeak);
        _unitMbps = problem.Commodities.Where(commodity => commodity.Part >= 0).Average(WeightOf);

        // Where one link is overloaded whatever is done, the others are still measured against their own capacity.
        var level = Math.Min(worstPeak, 1);
        Bands = [(0, 0.6 * level, 0), (0.6 * level, 0.8 * level, 0.5), (0.8 * level, level, 1.5), (level, double.PositiveInfinity, 30)];
    }

    public double WorstPeak { get; }

    /// <summary>Ranges of a link's worst-case load, each with the detour, in mean links, that traffic takes to stay out of it.</summary>
    public (double From, double To, double Detour)[] Bands { get; }

    /// <summary>The worst-case load up to which a link costs nothing.</summary>
    public double CalmLoad => Bands[0].To;

    public static bool IsAboutAsShort(Choice earlier, Choice other) => EarlierLength * earlier.Length <= other.Length;

    public double CostOf(Commodity commodity, int choice)
    {
        var isEarlier = choice == commodity.Earlier;
        return (DelayOf(commodity, choice) * (isEarlier ? EarlierLength : 1)) + (choice == 0 ? 0 : DetourCost / (isEarlier ? 2 : 1));
    }

    /// <summary>The cost of a load of 1 on a link, in a band.</summary>
    public double CostOfLoad(int link, double detour) => detour * _problem.CapacityMbps[link] / _unitMbps;

    public double CostOf(RoutedLoads loads) =>
        _problem.Commodities.Zip(loads.Routing, CostOf).Sum()
        + _problem.Links.Sum(link =>
            Bands.Sum(band => CostOfLoad(link, band.Detour) * (Math.Clamp(loads.Worst(link), band.From, band.To) - band.From)));

    private static double WeightOf(Commodity commodity) =>
        commodity.NormalMbps + (BurstWeight * (commodity.BurstMbps + commodity.InflatedMbps - commodity.NormalMbps));

    private double CostOf(Commodity commodity, double[] shares) => shares.Select((share, at) => share * CostOf(commodity, at)).Sum();

    private double DelayOf(Commodity commodity, int choice) => WeightOf(commodity) / _unitMbps * commodity.Choices[choice].Length;
}
