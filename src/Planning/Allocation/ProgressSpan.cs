namespace SwanOrleans.Planning.Allocation;

/// <summary>Reports one piece of work as its stretch of a larger one. It never goes back, even if the piece is done again.</summary>
internal sealed class ProgressSpan(IProgress<double> whole, double start, double length) : IProgress<double>
{
    private readonly Lock _reporting = new();
    private double _done;

    public void Report(double value)
    {
        lock (_reporting)
        {
            if (value > _done)
            {
                _done = Math.Min(value, 1);
                whole.Report(Math.Min(start + (length * _done), 1));
            }
        }
    }
}
