using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Demands;

public sealed class DemandMatrixTests
{
    private static readonly Network Letters = Reading.NetworkOf("a", "b", "c");

    [Theory]
    [InlineData(",a,b,c\na,0,1500,0\nb,2.5,0,0\nc,0,7,0", null)]
    [InlineData("from\\to;C;B;A\r\nA;-;1.500,0;x\r\nB;\u2013;n/a;2,5\r\nC;;7;\r\n", null)]
    [InlineData("\t\t\t\t\n\trate (Gbps)\ta\t\tb\n\ta\t\t\t1.5\n\n\tb\t2.5 Mbps\t\t\n\tc\t\t\t0.007", null)]
    [InlineData(",a,b,Remarks\na,,1500,checked\nb,2.5,,\nc,,7,9", null)]
    [InlineData("March\n,a,b,c\na,,1500,\nb,2.5,,\nc,,7,", "csv:2: passed over the text above this header")]
    [InlineData(",a,b,c\na,9,1500,\nb,2.5,,\nc,,7,", "csv:2: left out the demand from 'a' to itself")]
    [InlineData(",a,b,Total\na,,1500,1500\nb,2.5,,2.5\nc,,7,7", "passed over the totals in the column 'Total'")]
    [InlineData(",a,b\na,,1500\nb,2.5,\nc,,7\nSum,2.5,1507", "passed over the totals in the row 'Sum'")]
    [InlineData("0,1500,0\n2.5,0,0\n0,7,0", "rows and columns in the network's order: 'a', 'b', 'c'")]
    [InlineData("x;1,5G;-;\n2,5;x;;\n;7;x;", "the matrix has no names")]
    [InlineData("  0.0e+00  1.5e+03 0\r\n2.5 0 0 \r\n 0 7 0\r\n", "the matrix has no names")]
    public void A_matrix_reads_as_the_list_of_its_cells(string text, string? warning)
    {
        var reading = Reading.Of(text, Letters);

        Assert.Equal(["a>b 1500", "b>a 2.5", "c>b 7"], Cells(reading));
        Assert.Equal(warning is null ? 0 : 1, reading.Warnings.Length);
        Assert.All(reading.Warnings, found => Assert.Contains(warning!, found));
    }

    [Theory]
    [InlineData(",0,1,2\n0,0,2,0\n1,0,0,0\n2,1,0,0", 0)]
    [InlineData("0,2,0\n0,0,0\n1,0,0", 1)]
    [InlineData(",2,0\n0,,0\n1,0,", 1)]
    public void Sites_may_be_named_by_numbers(string text, int warnings)
    {
        var reading = Reading.Of(text, Reading.NetworkOf("0", "1", "2"));

        Assert.Equal(["0>1 2", "2>0 1"], Cells(reading));
        Assert.Equal(warnings, reading.Warnings.Length);
    }

    [Fact]
    public void Half_a_matrix_is_not_mirrored_and_gets_a_warning()
    {
        var reading = Reading.Of(",a,b,c\na,,1,2\nb,,,3\nc,,,", Letters);

        Assert.Equal(["a>b 1", "a>c 2", "b>c 3"], Cells(reading));
        Assert.Contains("no demand was mirrored", Assert.Single(reading.Warnings));
    }

    [Theory]
    [InlineData(",a,b,cc\na,,1,2", "csv:1: unknown site 'cc'; did you mean 'c'?")]
    [InlineData(",aa,b,c\na,,1,2", "csv:1: unknown site 'aa'")]
    [InlineData(",a,b\nd,1,2", "csv:2: unknown site 'd'")]
    [InlineData(",a,b,A\na,,1,", "'A' has a second column")]
    [InlineData(",a,b\na,,1\na,,2", "csv:3: 'a' has a second row")]
    [InlineData(",a,b,c\na,1,2", "csv:2: the row has 3 cells of 4")]
    [InlineData(",a,b,Total\nb,1,1", "csv:2: the row has 3 cells of 4")]
    [InlineData(",a,b\na,,1,250", "'250' is in no named column")]
    [InlineData(",a,b\na,,n/a", "rate is 'n/a'")]
    [InlineData(";a;b\na;;1,250\nb;2,500;", "no other number shows")]
    [InlineData("GB,a,b\na,,1", "the corner 'GB' has no unit of rate")]
    [InlineData("dst/src,a,b\na,,1", "suggests rows of destinations")]
    [InlineData("0,1\n1,0", "the row has 2 cells; a matrix without names needs one for each of the network's 3 sites")]
    [InlineData("0,1,2\n1,0,2", "the table has 2 rows")]
    [InlineData("0,1,2\n1,0,2\n1,2,0\n2,3,4", "the table has 4 rows")]
    public void A_fault_is_named(string text, string expected) => Assert.Contains(expected, Reading.FaultOf(text, Letters));

    private static IEnumerable<string> Cells(DemandsReading reading) =>
        reading.All().Select(demand => $"{demand.Source}>{demand.Destination} {demand.RateMbps}");
}
