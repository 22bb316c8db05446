using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Tests.Updates.Replay;

/// <summary>Safety rules 1, 2 and 7, judged twice: by what a model of the switches really does, and by the guard.</summary>
public sealed class SchedulePropertyTests
{
    private const int FaultyAttempts = 2;

    [Theory]
    [InlineData("dynamic", 3000)]
    [InlineData("staged", 1000)]
    public void An_update_is_safe_in_any_order_and_reaches_its_plan_despite_faults(string method, int updates)
    {
        var replans = 0;
        var faults = new List<string>();
        for (var seed = 0; seed < updates; seed++)
        {
            var random = new Random(seed);
            var request = RandomUpdate.Of(random, method == "staged");
            var model = new SwitchModel(request);
            for (var attempt = 0; ; attempt++, replans++, request = model.Replan())
            {
                var schedule = Schedule(method, request);
                var run = new FaultyRun(request, model, random, faulty: attempt < FaultyAttempts);
                run.Run(schedule);
                var fault = run.Refusal ?? (model.Breaches.Count > 0 ? string.Join(", ", model.Breaches)
                    : schedule.IsFinished != (run.Failures == 0) ? $"finished is {schedule.IsFinished} after {run.Failures} failures"
                    : schedule.IsFinished ? model.Shortfall()
                    : null);
                faults.AddRange(fault is null ? [] : [$"Seed {seed}, attempt {attempt}: {fault}"]);
                if (fault is not null || schedule.IsFinished)
                {
                    break;
                }
            }
        }

        Assert.True(faults is [], $"{faults.Count} faults:\n{string.Join('\n', faults.Take(20))}");
        Assert.InRange(replans, updates / 2, updates * FaultyAttempts);
    }

    [Theory]
    [InlineData("dynamic", "capacity", nameof(Breach.Overload))]
    [InlineData("dynamic", "tunnel before traffic", nameof(Breach.MissingRule))]
    [InlineData("dynamic", "traffic before removal", nameof(Breach.MissingRule))]
    [InlineData("dynamic", "memory", nameof(Breach.FullTable))]
    [InlineData("dynamic", "doubt", nameof(Breach.Overload))]
    [InlineData("dynamic", "doubt", nameof(Breach.MissingRule))]
    [InlineData("staged", "capacity", nameof(Breach.Overload))]
    [InlineData("staged", "doubt", nameof(Breach.MissingRule))]
    public void Without_a_dependency_there_is_a_breach_and_the_guard_sees_each_one_coming(string method, string dependency, string breach)
    {
        var found = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var request = RandomUpdate.Of(random, method == "staged");
            var model = new SwitchModel(request);
            var run = new FaultyRun(request, model, random, faulty: dependency == "doubt")
            {
                TrustsTimeouts = dependency == "doubt",
                IsNotAwaited = operation =>
                    (dependency, operation) is ("tunnel before traffic", AddRule) or ("traffic before removal", SetSplit),
            };

            run.Run(Schedule(method, dependency switch
            {
                "capacity" => request with
                {
                    To = request.To with { Links = [.. request.To.Links.Select(link => link with { CapacityMbps = 1e6 })] },
                },
                "memory" => request with { FreeEntries = ImmutableDictionary<string, int>.Empty },
                _ => request,
            }));

            Assert.True(model.Breaches.Count == 0 || run.Refusal is not null, $"Seed {seed}: the guard let a breach through.");
            found += model.Breaches.Contains(Enum.Parse<Breach>(breach)) ? 1 : 0;
        }

        Assert.NotEqual(0, found);
    }

    private static IUpdateSchedule Schedule(string method, ScheduleRequest request) =>
        method == "staged" ? new StagedRound(request) : new DynamicSchedule(request);
}
