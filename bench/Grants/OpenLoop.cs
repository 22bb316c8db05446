using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Grants;

/// <summary>Sends requests on a timetable that no answer changes, and counts each one's time from when it was due.</summary>
internal sealed class OpenLoop(IReadOnlyList<IPEndPoint> silos, byte[][] requests) : IDisposable
{
    private const int Connections = 510;
    private const double MostSecondsBehind = 60;

    private readonly Queue<Connection> _idle = new(Enumerable.Range(0, Connections).Select(at => new Connection(silos[at % silos.Count])));
    private readonly HashSet<Connection> _busy = [];
    private int _next;

    /// <summary>Blocks until every request has been answered.</summary>
    /// <param name="answered">Told the connection with its answer, and how many seconds that took.</param>
    public void Run(double rate, double seconds, Action<Connection, double> answered, CancellationToken cancellationToken)
    {
        var (clock, sent, total) = (Stopwatch.StartNew(), 0L, (long)(rate * seconds));
        List<Socket> ready = [];
        while (sent < total || _busy.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var now = clock.Elapsed.TotalSeconds;
            if (now - (sent / rate) > MostSecondsBehind)
            {
                throw new BenchException($"The silos are {MostSecondsBehind} s behind. Give a lower --rate.");
            }

            while (sent < total && sent / rate <= now && _idle.TryDequeue(out var connection))
            {
                connection.Ask(requests[_next], sent++ / rate);
                _next = (_next + 1) % requests.Length;
                _busy.Add(connection);
            }

            // Waking for each answer would cost more than the millisecond that this adds to it.
            Thread.Sleep(1);
            ready.Clear();
            ready.AddRange(_busy);
            if (ready.Count > 0)
            {
                Socket.Select(ready, null, null, 0);
            }

            foreach (var connection in ready.Cast<Connection>().Where(connection => connection.ReadAnswer()))
            {
                answered(connection, clock.Elapsed.TotalSeconds - connection.DueAt);
                _busy.Remove(connection);
                _idle.Enqueue(connection);
            }
        }
    }

    public void Dispose()
    {
        foreach (var connection in _idle.Concat(_busy))
        {
            connection.Dispose();
        }
    }
}
