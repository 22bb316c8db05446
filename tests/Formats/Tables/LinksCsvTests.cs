namespace SwanOrleans.Formats.Tests.Tables;

public sealed class LinksCsvTests
{
    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("from,to,capacity,latency\na,b,10G,2\na,b,2500,\nb,c,,1.5")]
    [InlineData("sep=;\r\nA-End;Z-End;Speed (Gbit/s);Delay [µs]\r\na;b;10;2 000\r\na;b;2,5;-\r\nb;c;-;1500")]
    [InlineData("node1\tnode2\tbw_kbps\tkm\na\tb\t10,000,000\t400\na\tb\t2,500,000\t\nb\tc\t\t300")]
    [InlineData("Source,Target,Bandwidth,latency_s,length,notes\na,b,1.25 GB/s,0.002,9,x\na,b,2500\nb,c,,,300000 m")]
    public void Links_are_read_under_their_common_names_and_parallel_rows_stay(string text)
    {
        Assert.True(LinksCsv.IsTable(text));
        Assert.Equal(["a=b 10000 2", "a=b 2500 ", "b=c  1.5"], Links(text));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("from,to,One Way\na,b,YES\nb,a,\nb,c,false")]
    [InlineData("from,to,bidirectional\na,b,0\nb,a,\nb,c,True")]
    public void A_column_says_which_links_are_one_way(string text)
    {
        Assert.Equal(["a>b  ", "b=a  ", "b=c  "], Links(text));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Rows_that_all_have_an_opposite_are_directions()
    {
        const string Header = "from,to,capacity,latency\n";
        var cables = NetworkFile.Parse(Header + "a,b,1,5\nb,c,2,5\na,b,4,5", "csv");

        var directions = NetworkFile.Parse(Header + "a,b,1,5\nb,c,2,5\na,b,4,5\nb,a,1,5\nb,a,4,5\nc,b,2,5", "csv");

        Assert.Equal(cables.Network.Wires.AsEnumerable(), directions.Network.Wires);
        Assert.Contains("each is taken as one direction", Assert.Single(directions.Warnings));
    }

    [Fact]
    public void A_few_rows_that_have_an_opposite_are_parallel_links()
    {
        Assert.Equal(["a=b  ", "b=a  ", "b=c  ", "c=a  "], Links("from,to\na,b\nb,a\nb,c\nc,a"));
        Assert.Contains("taken as parallel links", Assert.Single(_warnings));
    }

    [Fact]
    public void Sites_come_in_order_and_in_their_first_spelling()
    {
        var draft = Read("from,to\nOslo,\"Washington, DC\"\n'=x,OSLO\nlima,lima");

        Assert.Equal(["Oslo", "Washington, DC", "=x", "lima"], draft.Sites.Select(site => site.Name));
        Assert.Equal(["Washington, DC", "Oslo"], draft.Links.Select(link => link.To));
        Assert.Equal(
            ["took 'OSLO' for the 'Oslo' of line 2, and any like it", "left out 1 link from a site to itself, the first at 'lima'"],
            _warnings);
    }

    [Fact]
    public void Names_that_differ_only_in_punctuation_stay_apart_with_a_warning()
    {
        Assert.Equal(3, Read("from,to\nSt. Paul,b\nSt Paul,b").Sites.Count);
        Assert.StartsWith("took 'St. Paul' and 'St Paul' for two sites", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("a,c,5", "csv:1: no header")]
    [InlineData("from,to", "the table has no links")]
    [InlineData("from,capacity\na,5", "the header has no 'to' column")]
    [InlineData("from,to,capcity\na,b,5", "did you mean 'capacity'?")]
    [InlineData("from,to,capacity (pps)\na,b,5", "has 'pps' after its name")]
    [InlineData("source,destination,rate\na,b,5", "name a network before its demands")]
    [InlineData("from,to,capacity\na,,5", "csv:2: the row has no to")]
    [InlineData("from,to,capacity\na,b,fast", "csv:2: capacity is 'fast'")]
    [InlineData("from,to,oneWay,twoWay\na,b,yes,yes", "disagree")]
    [InlineData("from,to\na,b\nb,a\nb,c", "csv:2: 2 of 3 rows have another the opposite way")]
    [InlineData("from,to\nSão,b\nSa\u0303o,c", "looks the same as 'São'")]
    public void A_fault_is_named(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(Assert.Throws<InputException>(() => Read(text)).Faults).ToString());

    [Theory]
    [InlineData(Samples.NetworkYaml)]
    [InlineData("# from, to, capacity\nsites: [x, a, b, y]")]
    [InlineData("{\"columns\": [\n\"id\",\"from\",\"to\",\"x\"]}")]
    [InlineData("site:\n  - {from: a, to: b, capacity: 5, latency: 1}")]
    [InlineData("")]
    public void Other_formats_are_not_taken_for_a_table(string text) => Assert.False(LinksCsv.IsTable(text));

    private NetworkDraft Read(string text)
    {
        var findings = new Findings("csv");
        var draft = LinksCsv.Read(text, findings);
        _warnings.AddRange(findings.Warnings.Select(warning => warning.Split(": ", 2)[1]));
        return draft;
    }

    private string[] Links(string text) =>
        [.. Read(text).Links.Select(link => $"{link.From}{(link.OneWay ? '>' : '=')}{link.To} {link.CapacityMbps} {link.LatencyMs}")];
}
