using System.Text.Json.Serialization;
using SwanOrleans.Model;

namespace SwanOrleans.Planning.Prediction;

/// <summary>
/// What one pair's measured traffic says about its next interval (SWAN 4.2). A new instance is a pair that has never sent. An error is
/// an interval's rate less that of the interval before.
/// </summary>
public sealed record PairHistory
{
    // Each new error has at least one part in this many of the weight: two hours of SWAN's five-minute intervals.
    private const int ErrorMemory = 24;

    // Bursts are rarer than ordinary errors, so they are remembered four times as long.
    private const int PeakMemory = 96;

    // A pair starts at some point within its first interval, so neither that nor the step to the second is an error of prediction.
    private const int StartingIntervals = 2;

    private const double SilentMbps = 1e-3;

    /// <summary>The plain estimate: the mean rate of the last interval.</summary>
    public double EstimateMbps { get; init; }

    /// <summary>The intervals since it began to send, as far as that still matters.</summary>
    public int Intervals { get; init; }

    public double MeanErrorMbps { get; init; }

    public double ErrorDeviationMbps { get; init; }

    /// <summary>The highest rate so far, which fades towards the rates that follow it.</summary>
    public double HighestMbps { get; init; }

    /// <summary>The mean of past errors plus two standard deviations, or 0 if that is negative.</summary>
    [JsonIgnore]
    public double MarginMbps => Math.Max(0, MeanErrorMbps + (2 * ErrorDeviationMbps));

    /// <summary>The rate that a burst may reach. A pair at its highest can still rise, so it is at least the inflated estimate.</summary>
    [JsonIgnore]
    public double PeakMbps => Math.Max(HighestMbps, EstimateMbps + MarginMbps);

    /// <summary>True for a pair that has never sent, or not for so long that it is forgotten. It need not be stored.</summary>
    [JsonIgnore]
    public bool IsEmpty => Intervals == 0;

    /// <summary>The history after one more interval. Leave out an interval that was not measured; 0 says that nothing was sent.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The rate is negative or not finite.</exception>
    public PairHistory Observe(double meanMbps)
    {
        if (meanMbps is not (>= 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(meanMbps), meanMbps, "A rate must be finite and not negative.");
        }

        var highestMbps = Math.Max(meanMbps, HighestMbps - ((HighestMbps - meanMbps) / PeakMemory));
        if (highestMbps < SilentMbps)
        {
            return new() { EstimateMbps = meanMbps };
        }

        var intervals = Math.Min(Intervals + 1, ErrorMemory + StartingIntervals);
        var next = new PairHistory { EstimateMbps = meanMbps, Intervals = intervals, HighestMbps = highestMbps };
        if (Intervals < StartingIntervals)
        {
            return next;
        }

        var (weight, surprise) = (1.0 / (intervals - StartingIntervals), meanMbps - EstimateMbps - MeanErrorMbps);
        return next with
        {
            MeanErrorMbps = MeanErrorMbps + (weight * surprise),
            ErrorDeviationMbps = Math.Sqrt((1 - weight) * ((ErrorDeviationMbps * ErrorDeviationMbps) + (weight * surprise * surprise))),
        };
    }

    /// <summary>The flow to plan the next interval for.</summary>
    public Flow Predict(FlowKey key) => new(key, EstimateMbps) { MarginMbps = MarginMbps, PeakMbps = PeakMbps };
}
