using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Tests.Updates.Replay;
using SwanOrleans.Planning.Verification;
using static SwanOrleans.Planning.Tests.Updates.TestPlans;

namespace SwanOrleans.Planning.Tests.Splits;

public sealed class PlanRoundingTests
{
    private static readonly PlanRounding Rounding = new() { Scratch = 0 };
    private static readonly ImmutableArray<Link> Square = Links(1000, "a b d", "a c d");
    private static readonly PlannedFlow Thirds = Elastic("F", ("a b d", 1000), ("a c d", 500));

    [Fact]
    public void The_odd_part_goes_where_there_is_room_and_costs_no_rate()
    {
        var rounded = Rounding.Round(new(Square, [Thirds])).Flows[0];

        Assert.Equal([1500.0 * 170 / 256, 1500.0 * 86 / 256], rounded.Tunnels.Select(tunnel => tunnel.RateMbps));
    }

    [Fact]
    public void Between_full_links_the_split_flow_alone_is_trimmed_and_no_more_than_it_must_be()
    {
        var rounded = Rounding.Round(new(Square, [Thirds, Elastic("G", ("c d", 500))]));

        Assert.Equal(1000.0 * 256 / 171, rounded.Flows[0].RateMbps, 9);
        Assert.Equal(500, rounded.Flows[1].RateMbps);
    }

    [Fact]
    public void A_higher_class_rounds_at_the_cost_of_a_lower()
    {
        var low = Elastic("G", ("c d", 500));

        var rounded = Rounding.Round(new(Square, [low with { Flow = low.Flow with { Class = TrafficClass.Background } }, Thirds]));

        Assert.Equal([1000 - (1500.0 * 86 / 256), 1500], rounded.Flows.Select(planned => Math.Round(planned.RateMbps, 9)));
    }

    [Fact]
    public void Flows_that_are_tied_are_trimmed_alike()
    {
        var plan = new Plan(Square, [Thirds, Elastic("G", ("c d", 500))]);

        var rounded = new PlanRounding { Scratch = 0, TiedBy = _ => default }.Round(plan);

        Assert.InRange(rounded.Flows[0].RateMbps, 1495, 1499);
        Assert.Equal(rounded.Flows[0].RateMbps / 3, rounded.Flows[1].RateMbps, 9);
    }

    [Fact]
    public void A_rounded_plan_is_whole_and_safe_trims_only_at_full_links_and_rounds_to_itself()
    {
        var trimmed = 0;
        for (var seed = 0; seed < 1000; seed++)
        {
            var request = RandomUpdate.Of(new Random(seed), staged: false);
            var parts = seed % 2 == 0 ? 256 : 16;
            var rounding = new PlanRounding { Scratch = request.Scratch, PartsOf = _ => parts, TiedBy = flow => new(flow.Name, "", 0) };

            var rounded = rounding.Round(request.To);

            Assert.Empty(PlanVerifier.Check(rounded, new() { Scratch = request.Scratch }).Faults);
            foreach (var (wanted, planned, again) in request.To.Flows.Zip(rounded.Flows, rounding.Round(rounded).Flows))
            {
                Assert.Equal(planned.RateMbps, again.RateMbps);
                Assert.Equal(planned.Tunnels, again.Tunnels, (one, other) => Math.Abs(one.RateMbps - other.RateMbps) < 1e-9);
                Assert.All(planned.At(parts).Tunnels, tunnel => Assert.Equal(Math.Round(tunnel.RateMbps), tunnel.RateMbps, 9));
                Assert.True(planned.RateMbps == wanted.RateMbps || (planned.RateMbps < wanted.RateMbps && CannotGrow(planned)));
                trimmed += planned.RateMbps < wanted.RateMbps ? 1 : 0;
            }

            bool CannotGrow(PlannedFlow planned)
            {
                var grown = rounded.Flows.Where(other => other.Flow.Class <= planned.Flow.Class)
                    .Select(other => other == planned ? other.At(other.RateMbps + 0.01) : other);
                return !PlanVerifier.Check(rounded with { Flows = [.. grown] }, new() { Scratch = request.Scratch }).IsSafe;
            }
        }

        Assert.InRange(trimmed, 100, 2000);
    }

    [Theory]
    [InlineData(3000, false)]
    [InlineData(1000, true)]
    public void A_stage_between_plans_costs_rate_only_if_its_rounding_overfills_a_link(double capacityMbps, bool isTrimmed)
    {
        Stage[] stages = [.. new[] { 750, 1000, 750 }.Select(mbps => new Stage([Split("F", ("a b d", mbps), ("a c d", 1500 - mbps))]))];

        var safe = RoundedUpdate.SafeRates(new("staged", 1, [.. stages]), Links(capacityMbps, "a b d", "a c d"), _ => 256);

        Assert.Equal(isTrimmed ? [1497.076] : [], safe.Select(flow => Math.Round(flow.RateMbps, 3)));
    }
}
