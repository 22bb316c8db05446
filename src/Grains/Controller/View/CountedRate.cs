using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>The rate of one rule, from readings of a counter that may be behind its packets by any time up to a known lag.</summary>
/// <param name="Since">The reading from which the next is measured.</param>
/// <param name="Span">How long the measurement of the rate covered. The lag spoils a short one most.</param>
internal readonly record struct CountedRate(IngressCounter Since, double RateMbps, TimeSpan Span)
{
    /// <summary>A measurement this close to the estimate leaves it alone, so that noise alone changes no plan.</summary>
    private const double Deadband = 0.001;

    /// <summary>A span of so many lags is out by a tenth at worst, and is not worth extending.</summary>
    private const int LagsInFullSpan = 10;

    /// <summary>Even without a lag, a shorter span says little about a rate.</summary>
    public static readonly TimeSpan ShortestSpan = TimeSpan.FromMilliseconds(400);

    public CountedRate After(IngressCounter now, TimeSpan lag)
    {
        // A rule that was installed anew counts from zero.
        var since = now.Age < Since.Age || now.Bytes < Since.Bytes ? default : Since;
        var (span, megabits) = (now.Age - since.Age, (now.Bytes - since.Bytes) * 8 / 1e6);
        if (span < ShortestSpan)
        {
            return this with { Since = since };
        }

        var isFull = span >= LagsInFullSpan * lag;
        if (!isFull && span < Span && Explains(megabits, span, lag))
        {
            return this with { Since = since };
        }

        // The mean over a rule's whole life says little about the present, however long that is.
        var measuredMbps = (now.Bytes - since.Bytes) * 8.0 / span.TotalMicroseconds;
        return new CountedRate(
            isFull || since == default ? now : since,
            Math.Abs(measuredMbps - RateMbps) <= Deadband * RateMbps ? RateMbps : measuredMbps,
            since == default ? TimeSpan.Zero : span);
    }

    /// <summary>The lag may have spoilt this rate as well as the new reading.</summary>
    private bool Explains(double megabits, TimeSpan span, TimeSpan lag) =>
        Math.Abs(megabits - (RateMbps * span.TotalSeconds)) <= RateMbps * lag.TotalSeconds * ((Span + span) / (Span - lag));
}
