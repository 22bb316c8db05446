using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Controller.TopUps;

/// <summary>Serves the brokers that ask between rounds: together, one batch at a time, and never beside a round.</summary>
/// <param name="serve">It must not throw.</param>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class TopUpDesk(Func<IReadOnlySet<BrokerId>, CancellationToken, Task> serve, TimeProvider time)
{
    /// <summary>After a batch it rests this many times as long, so that jittering demand cannot keep the controller busy.</summary>
    private const int RestFactor = 5;

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(1);

    private HashSet<BrokerId> _waiting = [];
    private TaskCompletionSource _answer = new();
    private CancellationTokenSource? _open;
    private Task _serving = Task.CompletedTask;

    /// <summary>Completes when the broker has been served, or a round has come that will hear it.</summary>
    public Task AskAsync(BrokerId broker)
    {
        var answer = _answer.Task;
        _waiting.Add(broker);
        ServeIfOpen();
        return answer;
    }

    public void Open(CancellationToken stopping)
    {
        _open = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        ServeIfOpen();
    }

    /// <summary>Completes when nothing more of a top-up can go out.</summary>
    public async Task CloseAsync()
    {
        using var open = _open;
        _open = null;
        open?.Cancel();
        await _serving;
    }

    private void ServeIfOpen()
    {
        if (_open is not null && _serving.IsCompleted)
        {
            _serving = ServeAsync(_open.Token);
        }
    }

    private async Task ServeAsync(CancellationToken closed)
    {
        while (_waiting.Count > 0 && !closed.IsCancellationRequested)
        {
            var (batch, answer, startedAt) = (_waiting, _answer, time.GetTimestamp());
            (_waiting, _answer) = ([], new());
            await serve(batch, closed);
            answer.SetResult();

            var rest = time.GetElapsedTime(startedAt) * RestFactor;
            await Task.Delay(rest < LongestRest ? rest : LongestRest, time, closed).Quietly();
        }
    }
}
