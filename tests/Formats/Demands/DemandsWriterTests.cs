using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Demands;

public sealed class DemandsWriterTests
{
    private static readonly string[] Names = ["=sum(a)", "-1", "'t Zand", "Washington, \"DC\"", "#1 site", "Total", "a;b"];
    private static readonly Network Network = Reading.NetworkOf(Names);

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        var start = new DateTimeOffset(2024, 3, 1, 0, 0, 0, TimeSpan.Zero);
        var demands = Names.Select((name, i) => new Demand(name, Names[(i + 1) % Names.Length], (TrafficClass)(i % 3), i / 7.0)
        {
            Service = i > 0 ? Names[i - 1] : null,
            Weight = 1 + (i * 0.125),
            PeakMbps = i > 2 ? 1e11 : null,
            Splittable = i != 3,
        });
        DemandInterval[] series = [new(start, [.. demands]), new(start.AddMinutes(5), []), new(start.AddDays(1.5), [.. demands.Skip(4)])];

        var reading = DemandsFile.Parse(Written(series), "csv", Network, ClassMix.AllBackground, 1);

        Assert.Empty(reading.Warnings);
        Assert.Equal(series.Select(interval => interval.Time), reading.Intervals.Select(interval => interval.Time));
        Assert.Equal(series.Select(interval => interval.Demands.ToArray()), reading.Intervals.Select(one => one.Demands.ToArray()));
    }

    [Theory]
    [InlineData(TrafficClass.Background, false, "source,destination,rate,class\na,b,1.5,background\n")]
    [InlineData(TrafficClass.Background, true, "source,destination,rate\na,b,1.5\n")]
    [InlineData(TrafficClass.Elastic, true, "source,destination,rate,class\na,b,1.5,elastic\n")]
    public void Only_the_columns_that_matter_are_written(TrafficClass trafficClass, bool classless, string expected) =>
        Assert.Equal(expected, Written([new(null, [new("a", "b", trafficClass, 1.5)])], classless));

    private static string Written(DemandInterval[] intervals, bool classless = false)
    {
        using var output = new StringWriter { NewLine = "\n" };
        DemandsWriter.Write(intervals, output, classless);
        return output.ToString();
    }
}
