using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Updates.Dynamic;

public sealed class DynamicScheduleTests
{
    private static readonly ImmutableArray<Link> Square = Links(10, "a b d", "a c d");

    [Fact]
    public void Nothing_is_sent_for_what_is_unchanged()
    {
        var plan = new Plan(Square, [Elastic("F", ("a b d", 3), ("a c d", 5))]);
        var schedule = new DynamicSchedule(new(plan, plan) { WholeWeights = true });

        Assert.Empty(schedule.Start());
        Assert.True(schedule.IsFinished);
    }

    [Fact]
    public void Weights_that_only_round_to_the_wanted_ones_are_rewritten()
    {
        var from = new Plan(Square, [Elastic("F", ("a b d", 3.001), ("a c d", 4.999))]);
        var to = new Plan(Square, [Elastic("F", ("a b d", 3), ("a c d", 5))]);

        Assert.Equal(["split F"], Run(new(from, to) { WholeWeights = true }));
    }

    [Fact]
    public void A_broken_split_is_set_although_it_looks_right_and_before_its_flow_sends()
    {
        var (stopped, sending) = (new Plan(Square, [Elastic("F", ("a b d", 0))]), new Plan(Square, [Elastic("F", ("a b d", 3))]));

        Assert.Equal(["split F", "rate F 3"], Run(new(stopped, sending) { Broken = new HashSet<string> { "F" } }));
    }

    [Fact]
    public void A_new_flow_gets_rules_before_a_rate_and_one_that_vanishes_stops_before_it_loses_them()
    {
        var (none, one) = (new Plan(Square, []), new Plan(Square, [Elastic("F", ("a b d", 3))]));

        Assert.Equal(["add b", "add d", "split F", "rate F 3"], Run(new(none, one)));
        Assert.Equal(["rate F 0", "drop F", "remove b", "remove d"], Run(new(one, none)));
    }

    [Fact]
    public void A_silent_host_holds_up_only_what_needs_its_room()
    {
        var from = new Plan(Square, [Elastic("Silent", ("a b", 8)), Elastic("Next", ("a b", 2)), Elastic("Other", ("a c", 1))]);
        var to = new Plan(Square, [Elastic("Silent", ("a b", 2)), Elastic("Next", ("a b", 8)), Elastic("Other", ("a c", 9))]);

        Assert.Equal(["rate Silent 2", "rate Other 9"], Run(new(from, to), stuck: "rate Silent 2"));
        Assert.Equal(["rate Silent 2", "rate Other 9", "rate Next 8"], Run(new(from, to)));
    }

    [Fact]
    public void A_flow_moves_while_its_hosts_are_silent_if_there_is_room_for_its_old_rate()
    {
        var request = new ScheduleRequest(new(Square, [Elastic("F", ("a b d", 8))]), new(Square, [Elastic("F", ("a c d", 2))]));

        Assert.Contains("split F", Run(request, stuck: "rate F 2"));
    }

    [Fact]
    public void A_raise_leaves_a_stranded_flow_the_room_for_its_old_rate()
    {
        var from = new Plan(Square, [Elastic("Stranded", ("a b d", 8)), Elastic("Rising", ("a c", 1))]);
        var to = new Plan(Square, [Elastic("Stranded", ("a c d", 5)), Elastic("Rising", ("a c", 4))]).WithCapacity("b>d", 0);

        Assert.Contains("split Stranded", Run(new(from, to), stuck: "rate Stranded 5"));
        Assert.Contains("rate Rising 4", Run(new(from, to)));
    }

    [Fact]
    public void A_stranded_flow_of_a_silent_host_leaves_the_room_to_one_of_a_higher_class()
    {
        var links = Links(10, "a b d", "a c d", "x b d", "x y a c d");
        var plans = new PlanChange(
                new(links, [Elastic("Low", ("a b d", 9)), Elastic("High", ("x b d", 4))]),
                new Plan(links, [Elastic("Low", ("a c d", 5)), Elastic("High", ("x y a c d", 4))]).WithCapacity("b>d", 0))
            .WithFlows(flow => flow.Name == "Low" ? flow with { Class = TrafficClass.Background } : flow with { Splittable = false });

        Assert.Contains("split High", Run(new(plans.From, plans.To), stuck: "rate Low 5"));
    }

    [Fact]
    public void A_deadlock_is_broken_without_waiting_for_an_unrelated_straggler()
    {
        var (swap, other) = (PaperCases.SwapFull, Moving(Links(10, "k l n", "k m n"), ("Slow", 1, "k l n", "k m n")));
        var links = swap.From.Links.AddRange(other.From.Links);
        var request = new ScheduleRequest(
            new(links, [.. swap.From.Flows, .. other.From.Flows]), new(links, [.. swap.To.Flows, .. other.To.Flows]));

        Assert.Matches("^rate [AB] 1500$", Run(request, stuck: "split Slow")[^1]);
    }

    [Fact]
    public void Waiting_for_a_straggler_is_no_deadlock()
    {
        var (from, to) = PaperCases.Straggler;

        Assert.Equal(["split F1", "split F3", "split F4"], Run(new(from, to), stuck: "split F3").Order());
    }

    [Fact]
    public void The_flow_that_relieves_a_failed_link_gets_the_room_first()
    {
        var (from, to) = Moving(
            Links(10, "a b d", "a c d", "a e d", "a f d"),
            ("Other", 5, "a e d", "a c d"),
            ("Stranded", 5, "a b d", "a c d"),
            ("Leaving", 5, "a c d", "a f d"));

        var sent = Run(new(from, to.WithCapacity("b>d", 0)), stuck: "split Leaving");

        Assert.Equal(["split Leaving", "split Stranded"], sent.Order());
    }

    [Theory]
    [InlineData(Forwarding.Tunnels)]
    [InlineData(Forwarding.Wcmp)]
    public void A_full_table_is_freed_by_stopping_a_flow(Forwarding forwarding)
    {
        var links = Links(10, "a b c e", "b d e");
        var request = new ScheduleRequest(new(links, [Elastic("F", ("a b c e", 3))]), new(links, [Elastic("F", ("a b d e", 3))]))
        {
            FreeEntries = new Dictionary<string, int> { ["b"] = 0 },
            Forwarding = forwarding,
        };

        var sent = Run(request).Where(text => text.Split(' ')[1] is "b" or "F");

        Assert.Equal(["rate F 0", "drop F", "remove b", "add b", "split F", "rate F 3"], sent);
    }

    [Fact]
    public void Under_WCMP_new_weights_go_in_before_the_ingress_uses_their_version_and_the_old_go_after()
    {
        // Dionysus, Figure 6 and Table 2. The paper takes the rule at S4 to be there already.
        var links = Links(10, "S1 S2 S3 S5", "S2 S5", "S1 S4 S5");
        var (from, to) = (Elastic("f", ("S1 S2 S3 S5", 5), ("S1 S2 S5", 5)), Elastic("f", ("S1 S2 S3 S5", 5), ("S1 S4 S5", 5)));
        var schedule = new DynamicSchedule(new(new(links, [from]), new(links, [to])) { Forwarding = Forwarding.Wcmp });

        var run = new ModelledClock(_ => 1).Run(schedule, TestContext.Current.CancellationToken);

        Assert.Equal([("add S4", 0), ("add S2", 1), ("split f", 2), ("remove S2", 3)], run.Select(op => (Text(op.Operation), op.StartMs)));
        var weights = (AddWeights)run[1].Operation;
        Assert.Equal(["S2>S3"], weights.Weights.Keys);
        Assert.Equal([2, 2, 1], [weights.Version, ((SetSplit)run[2].Operation).Version, ((RemoveWeights)run[3].Operation).Version]);
    }

    [Fact]
    public void On_the_clock_a_switch_does_one_thing_at_a_time()
    {
        var (from, to) = Moving(Square, ("F", 1, "a b d", "a c d"), ("G", 1, "a b d", "a c d"));
        var clock = new ModelledClock(_ => 10) { RoundTripMs = 50 };

        var run = clock.Run(new DynamicSchedule(new(from, to)), TestContext.Current.CancellationToken);

        Assert.Equal([60, 70], run.Select(timed => timed.EndMs));
    }

    /// <summary>Finishes operations in the order of their start, all but the one that is stuck.</summary>
    private static List<string> Run(ScheduleRequest request, string? stuck = null)
    {
        var schedule = new DynamicSchedule(request);
        var sent = schedule.Start().ToList();
        for (var next = 0; next < sent.Count; next++)
        {
            if (Text(sent[next]) != stuck)
            {
                schedule.Finish(sent[next]);
                sent.AddRange(schedule.Start());
            }
        }

        Assert.Equal(stuck is null, schedule.IsFinished);
        return sent.ConvertAll(Text);
    }

    private static string Text(Operation operation) => operation switch
    {
        SetRate rate => $"rate {rate.Flow.Name} {rate.RateMbps}",
        SetSplit split => $"{(split.Tunnels.IsEmpty ? "drop" : "split")} {split.Flow.Name}",
        AddRule or AddWeights => $"add {operation.Switch}",
        _ => $"remove {operation.Switch}",
    };
}
