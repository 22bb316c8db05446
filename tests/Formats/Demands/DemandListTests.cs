using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Demands;

public sealed class DemandListTests
{
    private const string Header = "source,destination,rate\n";

    [Theory]
    [InlineData("Source Site,dst_node,Traffic\nOSLO,Lima,1250")]
    [InlineData("origin|target|rate (Gbps)\noslo|lima|1.25")]
    [InlineData("from,to,rateGbps\noslo,lima,1.25")]
    [InlineData("from,to,demand_in_kbps\noslo,lima,1.25e6")]
    [InlineData("from,to,\"Rate\r\n[MB/s]\"\r\noslo,lima,156.25")]
    [InlineData("from,to,Gbit/s\noslo,lima,1.25")]
    [InlineData("from,to,rate \uff08kbps\uff09\noslo,lima,1.25G")]
    [InlineData("\"sep=;\"\r\n;;;;\r\n;from;;to;rate\r\n;oslo;;lima;1\u00a0250\r\n;;;;")]
    [InlineData(",source,destination,rate\n0,oslo,lima,1250")]
    [InlineData(Header + "\uFEFF" + Header + "oslo,lima,1250")]
    public void A_dressed_list_reads_the_same_without_a_warning(string text)
    {
        var reading = Reading.Of(text);

        Assert.Equal(new Demand("oslo", "lima", TrafficClass.Background, 1250), Assert.Single(reading.All()));
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("from,to,rate,Owner,#\noslo,lima,5,ann,1", "csv:1: passed over the unknown columns 'Owner', '#'")]
    [InlineData(Header + "oslo,lima,5\nTotal,,5", "csv:3: passed over this row of totals")]
    [InlineData("Date,Traffic\n5\" thick\n" + Header + "oslo,lima,5", "csv:3: passed over the text above this header")]
    [InlineData("```csv\n" + Header + "\uff4fslo,lima,5\n```", "csv:2: passed over the text above this header")]
    [InlineData("Traffic in Gbps\n" + Header + "oslo,lima,5", "and its 'Gbps': a unit belongs in the header")]
    public void What_is_passed_over_gets_a_warning(string text, string expected)
    {
        var reading = Reading.Of(text);

        Assert.Equal(5, Assert.Single(reading.All()).RateMbps);
        Assert.Contains(expected, Assert.Single(reading.Warnings));
    }

    [Theory]
    [InlineData(',', "1,250.5", "1,250", 1250.5, 1250)]
    [InlineData(',', "1,250", "1,250,000", 1250, 1_250_000)]
    [InlineData(',', "1,250", "0,5", 1.25, 0.5)]
    [InlineData(';', "1.250", "1.250,5 Gbps", 1250, 1_250_500)]
    [InlineData(';', "1.250.000", "1,250", 1_250_000, 1.25)]
    [InlineData(';', "1 250,5", "1\u2009250\u2009000", 1250.5, 1_250_000)]
    [InlineData(';', "1'250.5", "1\u2019250", 1250.5, 1250)]
    [InlineData('\t', "1\u202f250", "1,25E+03", 1250, 1250)]
    [InlineData('\t', "1.250", "7", 1.25, 7)]
    public void A_column_settles_its_own_marks(char separator, string first, string second, double one, double other) =>
        Assert.Equal([one, other], Reading.Of(Rates(separator, first, second)).All().Select(demand => demand.RateMbps));

    [Fact]
    public void A_column_that_shows_nothing_follows_the_others_and_says_so()
    {
        var reading = Reading.Of("from;to;rate;weight\noslo;lima;3.000;1\nlima;oslo;7;0,5");

        Assert.Equal(3000, reading.All().First().RateMbps);
        Assert.Equal(["csv:2: took '3.000' to have a thousands separator, because '0,5' on line 3 shows decimal commas"], reading.Warnings);
    }

    [Theory]
    [InlineData(',', "1,250", "2,500", "csv:2: rate is '1,250', and no other number shows whether that is thousands or three decimals")]
    [InlineData('\t', "7", "1,250", "csv:3: rate is '1,250', and no other number")]
    [InlineData(';', "0,5", "2.5", "csv:3: rate is '2.5', but '0,5' on line 2 shows decimal commas")]
    [InlineData(';', "7", "12 50", "rate is '12 50'; write a rate")]
    [InlineData(';', "7", "1,25,000", "rate is '1,25,000'; write a rate")]
    [InlineData(';', "7", "1 250'000", "write a rate")]
    public void A_number_that_is_unclear_is_refused(char separator, string first, string second, string expected) =>
        Assert.Contains(expected, Reading.FaultOf(Rates(separator, first, second)));

    [Theory]
    [InlineData("time", "01/03/2004", "13/03/2004", "2004-03-01T00:00:00Z")]
    [InlineData("Timestamp (UTC)", "1/3/2004 1:05 PM", "1/13/2004 1:05 AM", "2004-01-03T13:05:00Z")]
    [InlineData("Date", "1.3.2004", "2.3.2004", "2004-03-01T00:00:00Z")]
    [InlineData("date,time", "01/03/2004,0:05", "31/03/2004,0:05", "2004-03-01T00:05:00Z")]
    public void A_column_settles_the_order_of_day_and_month(string columns, string first, string second, string expected) => Assert.Equal(
        expected, Timestamps.Format(Reading.Of($"{columns},{Header}{first},oslo,lima,1\n{second},oslo,lima,1").Intervals[0].Time!.Value));

    [Theory]
    [InlineData("time," + Header + "1/3/2004,oslo,lima,1\n2/3/2004,oslo,lima,1", "no date shows whether the day or the month comes first")]
    [InlineData("time," + Header + "13/3/2004,oslo,lima,1\n3/14/2004,oslo,lima,1", "'3/14/2004', but line 2 has the day first")]
    [InlineData("time (CET)," + Header, "the column 'time (CET)' has 'CET' after its name")]
    [InlineData("from,to,rate (GB)", "the column 'rate (GB)' has 'GB' after its name; write a unit")]
    [InlineData("from,to,rate,unit\noslo,lima,1,Gbps", "the column 'unit' cannot be read")]
    [InlineData("hour," + Header, "the column 'hour' cannot be read")]
    [InlineData("," + Header + "2004-03-01,oslo,lima,1", "'2004-03-01' is in no named column")]
    [InlineData("from,to,rate,notes\noslo,lima,1,250,", "if '1,250' is one number, quote it")]
    [InlineData("time,source,destination\n2004-03-01,oslo,lima", "csv:1: the header has no 'rate'")]
    public void What_would_be_misread_is_refused(string text, string expected) => Assert.Contains(expected, Reading.FaultOf(text));

    [Fact]
    public void A_name_in_another_case_must_fit_one_site()
    {
        var network = Reading.NetworkOf("Oslo", "OSLO", "L'Aquila, IT");

        var demand = Assert.Single(Reading.Of(Header + "OSLO,\"l\u2019aquila,\u00a0it\",1", network).All());

        Assert.Equal(("OSLO", "L'Aquila, IT"), (demand.Source, demand.Destination));
        Assert.Contains("'oslo' could be 'Oslo' or 'OSLO'", Reading.FaultOf(Header + "oslo,OSLO,1", network));
    }

    [Theory]
    [InlineData("", ',', 25_000, "csv:1: the row is past the limit")]
    [InlineData(Header, ',', 25_000, "csv:2: the row is past the limit")]
    [InlineData(Header + "oslo,lima,", '1', 70_000, "csv:2: the row is past the limit")]
    [InlineData(Header + "oslo,lima,1\n\"", 'x', 17_000_000, "csv:3: the row is past the limit")]
    [InlineData(Header + "oslo,lima,1", '\n', 50_000_001, "more than the limit of 50000000 lines")]
    public void A_table_past_a_limit_is_refused(string start, char filler, int count, string expected) =>
        Assert.Contains(expected, Reading.FaultOf(start.PadRight(start.Length + count, filler)));

    [Fact]
    public void A_row_costs_little_more_memory_than_its_demand()
    {
        const int Rows = 50_000;
        var text = "time;from;to;rate (Gbps)\n" + string.Concat(Enumerable.Repeat("13/3/2004 1:05 PM;OSLO;lima;1.250,5\n", Rows));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var reading = Reading.Of(text);

        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / Rows, 0, 150);
        Assert.Equal(Rows, reading.All().Count());
    }

    private static string Rates(char separator, params string[] cells) =>
        $"from{separator}to{separator}rate" + string.Concat(cells.Select(cell => $"\noslo{separator}lima{separator}\"{cell}\""));
}
