using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Demands;

public sealed class DemandsFileTests
{
    private const string Header = "source,destination,rate\n";

    [Fact]
    public void Every_column_is_read()
    {
        var intervals = Parse(Samples.DemandsCsv, scale: 2).Intervals;

        Assert.Equal(new DateTimeOffset(2024, 3, 1, 0, 5, 0, TimeSpan.Zero), intervals[1].Time);
        Assert.Equal(
            new Demand("oslo", "lima", TrafficClass.Elastic, 3000)
            {
                Service = "copy, nightly",
                Weight = 2,
                PeakMbps = 4000,
                Splittable = false,
            },
            Assert.Single(intervals[0].Demands));
        Assert.Equal(new Demand("São Paulo", "oslo", TrafficClass.Background, 40), Assert.Single(intervals[1].Demands));
    }

    [Fact]
    public void The_mix_divides_only_rows_without_a_class()
    {
        var demands = Parse("rate,class,source,destination\n100,,oslo,lima\n0,Elastic,lima,oslo", "25/0/75").Intervals[0].Demands;

        Assert.Equal(
            [(TrafficClass.Interactive, 25.0), (TrafficClass.Background, 75), (TrafficClass.Elastic, 0)],
            demands.Select(demand => (demand.Class, demand.RateMbps)));
    }

    [Fact]
    public void Intervals_are_in_time_order_whatever_the_offsets()
    {
        var reading = Parse("time," + Header + "2024-01-01T12:00Z,oslo,lima,1\n2024-01-01,oslo,lima,2\n2024-01-01T14:00+02:00,lima,oslo,3");

        Assert.Equal([2.0, 4.0], reading.Intervals.Select(interval => interval.Demands.Sum(demand => demand.RateMbps)));
    }

    [Fact]
    public void Demands_share_the_names_of_the_network() =>
        Assert.Same(Samples.Network.Sites[0].Name, Parse(Header + "oslo,lima,1").Intervals[0].Demands[0].Source);

    [Fact]
    public void A_row_from_a_site_to_itself_is_left_out_with_a_warning()
    {
        var reading = Parse(Header + "oslo,lima,1\noslo,oslo,5\nlima,lima,5");

        Assert.Single(reading.Intervals[0].Demands);
        Assert.Equal("csv:3: left out the demand from 'oslo' to itself, and 1 more like it", Assert.Single(reading.Warnings));
    }

    [Theory]
    [InlineData("SOURCE , Destination , Rate\r\n oslo , lima , 1.5 \r\n\r\n,,\r\n")]
    [InlineData("source,destination,rate\roslo,lima,1.5\r")]
    [InlineData("source,destination,rate,Remarks\noslo,lima,1.5,\"new, and small\"")]
    [InlineData("src\tdst\trate\t\noslo\tlima\t1.5\t")]
    [InlineData("sep=;\nsource;destination;rate\noslo;lima;1500 kbps")]
    [InlineData("source;destination;rate\noslo;lima;1,5")]
    [InlineData("Traffic in March,,\n\n\"source\",\"destination\",\"rate\"\n# one row\n\"oslo\",\"lima\",\"1.5\"")]
    public void A_file_as_a_spreadsheet_saves_it_reads_the_same(string text) =>
        Assert.Equal(new Demand("oslo", "lima", TrafficClass.Background, 1.5), Assert.Single(Parse(text).Intervals[0].Demands));

    [Theory]
    [InlineData("source;destination;rate\noslo;lima;1,250\nlima;oslo;0,5", 1.25)]
    [InlineData("source;destination;rate\noslo;lima;1.250\nlima;oslo;0.5", 1.25)]
    [InlineData("source;destination;rate\noslo;lima;1.250\nlima;oslo;0,5", 1250)]
    [InlineData("source,destination,rate\noslo,lima,1.250", 1.25)]
    public void Other_numbers_of_the_file_settle_what_a_mark_means(string text, double expected) =>
        Assert.Equal(expected, Parse(text).Intervals[0].Demands[0].RateMbps);

    [Theory]
    [InlineData("", "csv:1: no header")]
    [InlineData("oslo,lima,5", "csv:1: no header")]
    [InlineData("source,destination\noslo,lima", "csv:1: the header has no 'rate'")]
    [InlineData("source,destination,rate,wieght", "did you mean 'weight'?")]
    [InlineData("source,destination,rate,src", "a second source column")]
    [InlineData(Header + "olso,lima,1", "csv:2: unknown site 'olso'; did you mean 'oslo'?")]
    [InlineData(Header + "oslo,lima-a,1", "write its site, 'lima'")]
    [InlineData("title\n" + Header + "\noslo,lima,-1", "csv:4: rate is '-1'")]
    [InlineData(Header + "oslo,lima,Infinity", "rate is 'Infinity'")]
    [InlineData(Header + "oslo,lima", "the row has no rate")]
    [InlineData(Header + "oslo,lima,1,000", "'000' is in no named column")]
    [InlineData(Header + "oslo,lima,\"1,000\"", "rate is '1,000'")]
    [InlineData(Header + "oslo,\"lima,1\nlima,oslo,2", "csv:2: a quote is never closed")]
    [InlineData("source;destination;rate\noslo;lima;1,250", "rate is '1,250'")]
    [InlineData("source;destination;rate\noslo;lima;3.000\nlima;oslo;20", "rate is '3.000'")]
    [InlineData(Header + "oslo,Sa\u0301o Paulo,1", "unknown site 'Sa\\u0301o Paulo'; did you mean 'São Paulo'?")]
    [InlineData("class," + Header + "bulk,oslo,lima,1", "class is 'bulk'")]
    [InlineData("weight," + Header + "0,oslo,lima,1", "weight is '0'")]
    [InlineData("peak," + Header + "1,oslo,lima,2", "below the rate")]
    [InlineData("time," + Header + "01/02/2024,oslo,lima,1", "the year first")]
    [InlineData("time," + Header + "2024-01-01,oslo,lima,1\n,oslo,lima,1", "csv:3: the row has no time")]
    public void A_fault_is_named(string text, string expected) => Assert.Contains(expected, Assert.Single(Faults(text)).ToString());

    [Fact]
    public void A_long_list_of_faults_says_how_many_more_there_are()
    {
        var faults = Faults(Header + string.Concat(Enumerable.Repeat("oslo,mars,1\n", 130)));

        Assert.Equal(101, faults.Length);
        Assert.StartsWith("30 more faults", faults[^1].Message);
    }

    [Fact]
    public void A_scale_that_overflows_is_refused() =>
        Assert.Contains("lower the scale", Assert.Throws<InputException>(() => Parse(Header + "oslo,lima,5", scale: 1e308)).Message);

    [Theory]
    [InlineData("10/30")]
    [InlineData("10/30/50")]
    [InlineData("-10/50/60")]
    [InlineData("a/b/c")]
    public void A_mix_must_be_three_percentages(string mix) => Assert.Throws<InputException>(() => ClassMix.Parse(mix));

    private static DemandsReading Parse(string text, string mix = "0/0/100", double scale = 1) =>
        DemandsFile.Parse(text, "csv", Samples.Network, ClassMix.Parse(mix), scale);

    private static ImmutableArray<InputFault> Faults(string text) => Assert.Throws<InputException>(() => Parse(text)).Faults;
}
