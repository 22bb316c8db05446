using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Silo.Api;

/// <summary>
/// Answers questions about the live network one at a time, each on a thread of its own: a silo whose pool threads compute for seconds
/// is taken for dead. The controller is only asked for what it already has.
/// </summary>
internal sealed class AnalysisDesk(IGrainFactory grains, IntentCache intent, IHostApplicationLifetime lifetime, TimeProvider time)
    : IDisposable
{
    internal const int MostWaiting = 8;

    private static readonly TimeSpan LongestTurn = TimeSpan.FromMinutes(5);

    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 1, QueueLimit = MostWaiting });

    /// <param name="answer">Writes the body.</param>
    public async Task<IResult> AnswerAsync(HttpContext context, string contentType, Action<Baseline, Stream, CancellationToken> answer)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        try
        {
            using var turn = await _turns.AcquireAsync(1, ended.Token);
            if (!turn.IsAcquired)
            {
                context.Response.Headers.RetryAfter = "5";
                return Problems.Of(StatusCodes.Status429TooManyRequests, [$"{MostWaiting} questions are already waiting. Try again."]);
            }

            using var deadline = new CancellationTokenSource(LongestTurn, time);
            await using var _ = deadline.Token.Register(ended.Cancel);
            return Results.Bytes(await WorkAsync(answer, ended.Token), contentType);
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            throw new RefusedException(Refusal.Unavailable, lifetime.ApplicationStopping.IsCancellationRequested
                ? "This silo is stopping. Ask another."
                : $"The answer would take more than {LongestTurn.TotalMinutes} minutes. Ask about less.");
        }
        catch (SolverException error)
        {
            throw new RefusedException(Refusal.Unavailable, error.Message);
        }
    }

    public void Dispose() => _turns.Dispose();

    private async Task<ReadOnlyMemory<byte>> WorkAsync(Action<Baseline, Stream, CancellationToken> answer, CancellationToken ended)
    {
        var controller = grains.GetGrain<IControllerGrain>(0);
        var planFile = await controller.PlanFile().WaitAsync(ended) ?? throw RefusedException.NoPlan();
        var (wires, said) = (await controller.Wires().WaitAsync(ended), await intent.LatestAsync());
        return await Task.Factory.StartNew(
            () =>
            {
                using var body = new MemoryStream();
                answer(LiveBaseline.Of(said, planFile.Value, wires, ended), body, ended);
                return body.GetBuffer().AsMemory(0, (int)body.Length);
            },
            ended,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }
}
