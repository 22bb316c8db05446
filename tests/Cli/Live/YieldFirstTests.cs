using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class YieldFirstTests : IIncomingGrainCallFilter
{
    private readonly ConcurrentQueue<string> _stacks = [];

    [Fact]
    public async Task No_grain_method_starts_inside_the_message_loop_where_its_lock_may_be_held()
    {
        await using var server = await SwanServer.StartAsync(
            new ServerOptions(), services => services.AddSingleton<IIncomingGrainCallFilter>(this), TestContext.Current.CancellationToken);

        Assert.NotEmpty(_stacks);
        Assert.All(_stacks, stack => Assert.DoesNotContain("RunMessageLoop", stack, StringComparison.Ordinal));
    }

    Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context)
    {
        if (context.Grain is Grain)
        {
            _stacks.Enqueue(Environment.StackTrace);
        }

        return context.Invoke();
    }
}
