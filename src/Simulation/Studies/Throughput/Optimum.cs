using SwanOrleans.Planning.Optimum;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>
/// What a controller could carry if it knew the whole timeline, used any paths and changed them in no time. A program with a period for
/// each step would be too large, so steps are merged. That can only raise the result, and leaves it as it is wherever the links' prices
/// do not change. So periods are cut finer beside each change of prices, and merged elsewhere, until there is no new cut to try.
/// </summary>
/// <param name="Scale">The highest at which 99.9% is carried. No method admits more.</param>
/// <param name="Losses">The least part of the demand that is lost at some scales near that, in rising order.</param>
/// <param name="LoadsMbps">Means over the timeline, at that scale.</param>
internal sealed record Optimum(
    double Scale, (double Scale, double LostShare)[] Losses, IReadOnlyDictionary<(string From, string To), double> LoadsMbps)
{
    private const double Above = 1.02;

    // The first program has about this many pairs times periods.
    private const int FirstSize = 2_000;
    private const int InteractivePeaksAtOnce = 8;

    /// <summary>How much more is lost for each part by which the scale grows.</summary>
    public double Slope => (Losses[^1].LostShare - ScaleSearch.TolerableLoss) / (Above - 1);

    public static Optimum Of(Timeline timeline, CancellationToken cancellationToken)
    {
        var (periods, steps) = (new Periods(timeline), timeline.Steps);
        int[] needed =
            [0, .. Enumerable.Range(1, steps.Length - 1).Where(at => steps[at].Topology != steps[at - 1].Topology), steps.Length];
        var peaks = new Queue<(int Step, double Load)>(
            steps.Select((step, at) => (at, load: periods.InteractivePeak(step))).OrderByDescending(peak => peak.load));
        int[] cuts = [.. needed.Union(FirstCuts(steps.Length, Math.Max(4, FirstSize / periods.PairCount))).Order()];
        var tried = new SortedSet<int>(cuts);
        double? guess = null;
        while (true)
        {
            using var bound = periods.Bound(cuts);
            var (scale, prices) = bound.HighestScale(ScaleSearch.TolerableLoss, guess, cancellationToken);
            var noise = 1e-6 * prices.Max(period => period.Max());
            int[] kept = [.. needed.Union(cuts[1..^1].Where((_, at) =>
                prices[at].Zip(prices[at + 1]).Any(price => Math.Abs(price.First - price.Second) > noise)))];
            int[] fresh = [.. kept.SelectMany(cut => Beside(cut, tried)).Union(AroundPeaks(peaks, scale))];
            if (tried.IsSupersetOf(fresh) && !(peaks.TryPeek(out var peak) && peak.Load * scale > 1))
            {
                return Describe(timeline, cuts, bound, scale, cancellationToken);
            }

            tried.UnionWith(fresh);
            (cuts, guess) = ([.. kept.Union(fresh).Order()], scale);
        }
    }

    /// <summary>Closer together towards the end, where traffic has the least time left to wait.</summary>
    private static IEnumerable<int> FirstCuts(int steps, int count) => steps <= count
        ? Enumerable.Range(0, steps)
        : Enumerable.Range(0, count).Select(at => steps - (int)Math.Round(Math.Pow(steps, (double)at / count)));

    /// <summary>Half way to the nearest cuts that were tried, on either side.</summary>
    private static int[] Beside(int cut, SortedSet<int> tried) =>
        [(tried.LastOrDefault(other => other < cut, cut) + cut) / 2, (tried.FirstOrDefault(other => other > cut, cut) + cut) / 2];

    /// <summary>Interactive traffic cannot wait, so a step that it may overload by itself is tried as a period of its own.</summary>
    private static List<int> AroundPeaks(Queue<(int Step, double Load)> peaks, double scale)
    {
        var cuts = new List<int>();
        while (cuts.Count < 2 * InteractivePeaksAtOnce && peaks.TryPeek(out var peak) && peak.Load * scale > 1)
        {
            cuts.AddRange(peaks.Dequeue().Step, peak.Step + 1);
        }

        return cuts;
    }

    private static Optimum Describe(Timeline timeline, int[] cuts, ThroughputBound bound, double scale, CancellationToken cancellationToken)
    {
        var (lostShare, megabits) = bound.Carry(scale, cancellationToken);
        var loadsMbps = new Dictionary<(string, string), double>();
        foreach (var (period, byLink) in megabits.Index())
        {
            timeline.Steps[cuts[period]].Topology.AddBySites(byLink, 1 / timeline.Seconds, loadsMbps);
        }

        return new(scale, [At(scale / Above), (scale, lostShare), At(scale * Above)], loadsMbps);

        (double, double) At(double other) => (other, bound.Carry(other, cancellationToken).LostShare);
    }
}
