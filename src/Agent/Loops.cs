namespace SwanOrleans.Agent;

/// <summary>An agent's loops. They run side by side until they are stopped or one of them fails.</summary>
internal sealed class Loops(TimeProvider time, CancellationToken stopping) : IDisposable
{
    private readonly CancellationTokenSource _ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
    private readonly List<Task> _running = [];

    public void Start(Func<CancellationToken, Task> loop) => _running.Add(loop(_ending.Token));

    public void Repeat(TimeSpan period, Func<CancellationToken, Task> step) => Start(async ending =>
    {
        try
        {
            while (true)
            {
                await Task.Delay(period, time, ending).ConfigureAwait(false);
                await step(ending).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
        }
    });

    /// <summary>Completes when all have ended, with the failure that ended them, if one did.</summary>
    public async Task EndAsync()
    {
        await Task.WhenAny(_running).ConfigureAwait(false);
        await _ending.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(_running).ConfigureAwait(false);
    }

    public void Dispose() => _ending.Dispose();
}
