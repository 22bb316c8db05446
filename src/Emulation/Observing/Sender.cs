namespace SwanOrleans.Emulation;

/// <summary>One host's part in one flow.</summary>
internal sealed class Sender
{
    public TimedRate Sending { get; set; }

    public TimedRate Grant { get; set; }

    public bool IsInBreach { get; set; }
}

/// <summary>A rate that falls to zero at <paramref name="Until"/>, if that is given.</summary>
internal readonly record struct TimedRate(double RateMbps, DateTimeOffset? Until)
{
    public TimedRate At(DateTimeOffset time) => Until <= time ? default : this;
}
