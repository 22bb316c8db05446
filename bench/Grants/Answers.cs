namespace SwanOrleans.Bench.Grants;

/// <summary>The answers to the requests of some span of time.</summary>
internal sealed class Answers
{
    private const double StepSeconds = 1e-4;

    private readonly int[] _answers = new int[600_000];

    public int Count { get; private set; }

    public int Errors { get; private set; }

    public int ZeroRates { get; private set; }

    public void Add(double seconds, bool isOk, bool hasZeroRate)
    {
        _answers[Math.Min((int)(seconds / StepSeconds), _answers.Length - 1)]++;
        Count++;
        Errors += isOk ? 0 : 1;
        ZeroRates += hasZeroRate ? 1 : 0;
    }

    /// <summary>The time within which this share was answered, rounded up.</summary>
    public double Milliseconds(double share)
    {
        var (step, left) = (0, Math.Ceiling(Count * share));
        while (left > 0)
        {
            left -= _answers[step++];
        }

        return step * StepSeconds * 1000;
    }
}
