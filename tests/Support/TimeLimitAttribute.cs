using System.Collections.Concurrent;
using System.Reflection;
using Xunit.v3;

[assembly: TimeLimit]

namespace SwanOrleans.Testing;

/// <summary>Cancels a test that runs too long. If the test takes no notice, it ends the process and names the test.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class TimeLimitAttribute : BeforeAfterTestAttribute
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);
    private static readonly ConcurrentDictionary<string, Timer[]> Timers = [];

    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        var context = TestContext.Current;
        Timers[test.UniqueID] =
        [
            Once(Limit, context.CancelCurrentTest),
            Once(Limit + Grace, () => Environment.FailFast($"{test.TestDisplayName} has hung.")),
        ];
    }

    public override void After(MethodInfo methodUnderTest, IXunitTest test)
    {
        Timers.TryRemove(test.UniqueID, out var timers);
        Array.ForEach(timers ?? [], timer => timer.Dispose());
    }

    private static Timer Once(TimeSpan after, Action act) => new(_ => act(), null, after, Timeout.InfiniteTimeSpan);
}
