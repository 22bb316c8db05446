namespace SwanOrleans.Planning.Verification;

/// <summary>
/// Something that is set from afar, with every value that it may have (safety rule 7). A value is ruled out only by the confirmation of
/// one that was sent after it had been confirmed itself: two that were in doubt together may have been applied in either order.
/// </summary>
internal sealed class Setting<T>(T initial)
{
    private readonly List<Candidate> _candidates = [new(initial) { IsConfirmed = true }];

    public IEnumerable<T> Possible => _candidates.Select(candidate => candidate.Value);

    /// <returns>What to call when the value is known to have been applied.</returns>
    public Action Send(T value)
    {
        var (sent, replaced) = (new Candidate(value), _candidates.FindAll(candidate => candidate.IsConfirmed));
        _candidates.Add(sent);
        return () =>
        {
            sent.IsConfirmed = true;
            _candidates.RemoveAll(replaced.Contains);
        };
    }

    /// <summary>Takes back the last value, which was not sent after all.</summary>
    public void Withdraw() => _candidates.RemoveAt(_candidates.Count - 1);

    private sealed class Candidate(T value)
    {
        public T Value { get; } = value;

        public bool IsConfirmed { get; set; }
    }
}
