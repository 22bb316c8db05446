using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class AliasTests
{
    private const string Header = "source,destination,rate\n";
    private const string Crossed = """graph [ node [ id 1 label "2" ] node [ id 2 label "1" ] node [ id 3 label "far" ] ]""";

    [Theory]
    [InlineData("Quay_6,a_b _2,1")]
    [InlineData("6,7,1")]
    [InlineData("6,a>b #2,1")]
    [InlineData("6,a>b #2,1\n5,Quay_5,9")]
    public void Demands_find_sites_by_name_id_or_label(string rows) =>
        Assert.Equal(["Quay_6>a_b _2 1"], ReadDemands(Header + rows, Gml).Rates());

    [Fact]
    public void A_label_that_repeats_finds_no_site() => Assert.Contains(
        "demands:3: unknown site 'Quay'", Assert.Throws<InputException>(() => ReadDemands(Header + "4,5,1\nQuay,4,1", Gml)).Message);

    [Fact]
    public void A_matrix_may_be_headed_by_ids() =>
        Assert.Equal(["Elm>Gum 7"], ReadDemands(",2,1,0\n2,,,\n1,,,\n0,7,,", NodeLink).Rates());

    [Fact]
    public void A_matrix_without_names_is_not_fitted_to_names_and_ids_together() =>
        Assert.Throws<InputException>(() => ReadDemands(string.Join('\n', Enumerable.Repeat("7,7,7,7,7,7", 6)), NodeLink));

    [Fact]
    public void A_file_of_ids_is_read_by_ids_even_where_one_is_a_label() =>
        Assert.Equal(["2>far 5"], ReadDemands(Header + "1,3,5", Crossed).Rates());

    [Fact]
    public void A_file_that_could_be_either_is_read_by_labels_with_a_warning()
    {
        var reading = ReadDemands(Header + "1,2,5", Crossed);

        Assert.Equal(["1>2 5"], reading.Rates());
        Assert.Contains("one node's label and another's id", Assert.Single(reading.Warnings));
    }
}
