using System.Runtime.CompilerServices;

namespace SwanOrleans.Testing;

/// <summary>Waits on a condition. The limit is there to end a test that hangs, and is far above what any should need.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var started = TimeProvider.System.GetTimestamp();
        while (!await condition().WaitAsync(Limit, TestContext.Current.CancellationToken))
        {
            Assert.True(TimeProvider.System.GetElapsedTime(started) < Limit, $"It never came true: {what}");
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }
    }
}
