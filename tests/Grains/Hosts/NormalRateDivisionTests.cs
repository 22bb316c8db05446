using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Grains.Hosts;

namespace SwanOrleans.Grains.Tests.Hosts;

public sealed class NormalRateDivisionTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly NormalRateDivision _division;

    public NormalRateDivisionTests() => _division = new(TimeSpan.FromSeconds(10), _time);

    [Fact]
    public void Parts_follow_what_hosts_send_and_a_burst_takes_little_from_the_others()
    {
        _division.Set([new("b", 100)]);
        var parts = Run(120, 75, 25, 0);
        Assert.Equal(100, parts.Sum(), tolerance: 2);
        Assert.Equal([73, 25, 2], parts.Select(part => Math.Round(part)));

        Assert.InRange(Run(5, 75, 25, 10_000)[0], 65, 73);
    }

    [Fact]
    public void The_part_of_a_host_that_has_gone_goes_to_the_others()
    {
        _division.Set([new("b", 100)]);
        Run(60, 50, 50);

        Assert.Equal(100, Run(16, 50).Single(), 6);
    }

    [Fact]
    public void Not_knowing_is_told_apart_from_there_being_no_normal_rate()
    {
        Assert.Null(_division.PartOf("h", []));
        Assert.Null(_division.PartOf("h", []));

        _division.Set([new("b", 100)]);
        Assert.Equal([new("b", 100)], _division.PartOf("h", [])!.Value);
        Assert.Null(_division.PartOf("new", []));

        _division.Set([]);
        Assert.Equal(0, _division.PartOf("h", [])?.Length);
    }

    private double[] Run(int seconds, params double[] sentMbps)
    {
        double[] parts = [];
        for (var second = 0; second < seconds; second++)
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            parts = [.. sentMbps.Select((rateMbps, host) => _division.PartOf($"{host}", [new("b", rateMbps)])?.Single().RateMbps ?? 0)];
        }

        return parts;
    }
}
