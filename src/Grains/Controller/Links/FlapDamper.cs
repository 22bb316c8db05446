namespace SwanOrleans.Grains.Controller.Links;

/// <summary>
/// Holds a link that keeps failing out of service. Its first return is believed. From the second on it must first stay up for a time that
/// doubles with each failure.
/// </summary>
internal sealed class FlapDamper(ControlOptions options, TimeProvider time)
{
    private readonly Dictionary<string, History> _links = [];

    /// <summary>The links that are held, also those that have failed again since.</summary>
    public IEnumerable<string> Held => _links.Keys.Where(IsHeld);

    /// <summary>How long until <see cref="Release"/> has something to give, if any held link is up.</summary>
    public TimeSpan? NextRelease => _links.Keys.Min(HoldLeft);

    public bool IsHeld(string link) => _links.GetValueOrDefault(link)?.IsHeld == true;

    /// <summary>Null unless the link is held and up.</summary>
    public TimeSpan? HoldLeft(string link) => _links.GetValueOrDefault(link) is { IsHeld: true, UpSince: { } since } history
        ? HoldAfter(history.Failures) - time.GetElapsedTime(since)
        : null;

    /// <param name="isEcho">It is late word of the last failure, and adds nothing to the count.</param>
    public void Failed(string link, bool isEcho = false)
    {
        var known = _links.GetValueOrDefault(link);
        var isForgotten = known?.UpSince is { } since && time.GetElapsedTime(since) >= HoldAfter(known.Failures) + options.FlapMemory;
        _links[link] = known is null || isForgotten
            ? new(1, null, IsHeld: false)
            : new(known.Failures + (isEcho ? 0 : 1), null, known.IsHeld);
    }

    /// <returns>How long it is held for, which may be zero.</returns>
    public TimeSpan Returned(string link)
    {
        if (_links.GetValueOrDefault(link) is not { } known)
        {
            return TimeSpan.Zero;
        }

        var hold = HoldAfter(known.Failures);
        _links[link] = known with { UpSince = time.GetTimestamp(), IsHeld = hold > TimeSpan.Zero };
        return hold;
    }

    /// <summary>Ends the holds that have run out, and gives their links.</summary>
    public List<string> Release()
    {
        List<string> released = [.. _links.Keys.Where(link => HoldLeft(link) <= TimeSpan.Zero)];
        released.ForEach(link => _links[link] = _links[link] with { IsHeld = false });
        return released;
    }

    public void Forget(Func<string, bool> isGone) => _links.Keys.Where(isGone).ToList().ForEach(link => _links.Remove(link));

    private TimeSpan HoldAfter(int failures) => failures < 2
        ? TimeSpan.Zero
        : TimeSpan.FromSeconds(Math.Min(options.FirstHold.TotalSeconds * Math.Pow(2, failures - 2), options.LongestHold.TotalSeconds));

    /// <param name="UpSince">A timestamp, or null while it is down.</param>
    private sealed record History(int Failures, long? UpSince, bool IsHeld);
}
