namespace SwanOrleans.Cli.Output;

/// <summary>
/// Shows on standard error how far a long run has come: on a screen in one line that is rewritten and at last wiped, and otherwise
/// in a plain line now and then. A short run shows nothing.
/// </summary>
internal sealed class ProgressLines(Terminal terminal, TimeProvider time) : IDisposable
{
    private const double TellingFraction = 0.02;

    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Redraw = TimeSpan.FromSeconds(0.2);

    private readonly Lock _writing = new();
    private readonly long _started = time.GetTimestamp();
    private TimeSpan _next = Quiet;
    private int _width;

    public IProgress<double> Of(string activity) => new Activity(this, activity, null);

    /// <summary>For an activity that starts now, and whose fraction is one of time.</summary>
    public IProgress<double> WithTimeLeft(string activity) => new Activity(this, activity, time.GetTimestamp());

    public void Dispose()
    {
        if (_width > 0)
        {
            terminal.Error.Write($"\r{new string(' ', _width)}\r");
            _width = 0;
        }
    }

    private void Show(string activity, double fraction, long? started)
    {
        lock (_writing)
        {
            var elapsed = time.GetElapsedTime(_started);
            if (elapsed < _next || fraction >= 1)
            {
                return;
            }

            var line = $"{activity}: {Math.Floor(100 * fraction)}% after {elapsed.TotalSeconds:0} s";
            if (started is { } since && fraction >= TellingFraction)
            {
                var left = time.GetElapsedTime(since) * ((1 - fraction) / fraction);
                line += left.TotalSeconds < 100
                    ? $", about {Math.Ceiling(left.TotalSeconds)} s left"
                    : $", about {left.TotalMinutes:0} min left";
            }

            if (terminal.IsErrorScreen)
            {
                (_next, _width) = (elapsed + Redraw, Math.Max(_width, line.Length));
                terminal.Error.Write($"\r{line.PadRight(_width)}");
            }
            else
            {
                _next = elapsed + Quiet;
                terminal.Error.WriteLine(line);
            }
        }
    }

    private sealed class Activity(ProgressLines lines, string name, long? started) : IProgress<double>
    {
        public void Report(double value) => lines.Show(name, value, started);
    }
}
