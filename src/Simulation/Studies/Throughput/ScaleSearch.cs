namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>
/// Finds the highest scale at which a method carries 99.9% of the demand (SWAN 6.2). Each trial plays the whole timeline, so the next is
/// aimed by a secant through the losses so far, and bisection is only the safeguard.
/// </summary>
internal static class ScaleSearch
{
    public const double TolerableLoss = 0.001;

    /// <summary>The answer was admissible, and a scale at most this much higher was not.</summary>
    public const double Resolution = 0.002;

    // A method that loses too much at this part of the optimum's scale loses it for some other reason than capacity.
    private const double Hopeless = 1e-3;

    // The guessed slope holds only near the ceiling.
    private const double LongestGuess = 0.1;

    /// <param name="lossAt">The part of the demand that is lost at a scale. Asked first for the ceiling.</param>
    /// <param name="ceiling">No higher scale can be admissible.</param>
    /// <param name="slope">A guess of how much more is lost for each part by which the scale grows.</param>
    /// <returns>0 if no scale is admissible.</returns>
    public static double Highest(Func<double, double> lossAt, double ceiling, double slope)
    {
        var trials = new List<(double Scale, double Loss)>();
        var widths = new List<double>();
        var (low, high, next) = (0.0, ceiling, ceiling);
        while (true)
        {
            trials.Add((next, lossAt(next)));
            (low, high) = Admits(trials[^1].Loss) ? (next, high) : (low, next);
            if (high <= low * (1 + Resolution + 1e-9) || high < Hopeless * ceiling)
            {
                return low;
            }

            // A little low, so that this trial is admissible and the one after it closes the bracket.
            var aim = Estimate(trials, slope) * (1 - (Resolution / 2));
            if (low > 0)
            {
                widths.Add(high - low);
                var isSlow = widths.Count > 2 && widths[^1] > widths[^3] / 2;
                var least = IsTelling(trials.Find(trial => trial.Scale == low).Loss) ? low * (1 - Resolution) : low * (1 + Resolution);
                aim = isSlow || !(aim > least && aim < high) ? (low + high) / 2 : aim;
            }
            else
            {
                var leastStride = Resolution * Math.Pow(2, trials.Count - 2);
                var mostStride = trials.Count == 1 ? LongestGuess : 0.5;
                aim = Math.Max(high * (1 - mostStride), double.IsNaN(aim) ? 0 : Math.Min(aim, high * (1 - leastStride)));
            }

            next = Math.Min(Math.Max(aim, low * (1 + Resolution)), high / (1 + Resolution));
        }
    }

    private static bool Admits(double loss) => loss <= TolerableLoss * (1 + 1e-6);

    // Below the scale at which links first fill, the loss is flat and says nothing of where it starts to rise.
    private static bool IsTelling(double loss) => loss > TolerableLoss / 4;

    /// <returns>NaN if the losses do not grow with the scale.</returns>
    private static double Estimate(List<(double Scale, double Loss)> trials, double slope)
    {
        var telling = trials.Where(trial => IsTelling(trial.Loss)).OrderBy(trial => Math.Abs(trial.Loss - TolerableLoss)).ToList();
        var (scale, loss) = telling[0];
        var rise = telling.Count > 1 ? (telling[1].Loss - loss) / (telling[1].Scale - scale) : slope / scale;
        return rise > 0 ? scale - ((loss - TolerableLoss) / rise) : double.NaN;
    }
}
