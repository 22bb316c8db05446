using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class DemandsFolderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Matrices_are_ordered_by_their_own_times_and_an_empty_one_is_an_interval()
    {
        var reading = ReadFolder(
            ("a.xml", Matrix("20240301-0010", 3)),
            ("b.xml", Matrix("20240301-0005", null)),
            ("c.txt", "META (\ntime = 20240301-0000\nunit = MBITPERSEC\n)\nLINKS (\n)\nDEMANDS ( d ( Gum Elm ) 1 8 UNLIMITED )"),
            ("network.txt", SndlibText),
            ("README", "Measured in March."));

        Assert.Equal([0, 5, 10], reading.Intervals.Select(interval => interval.Time!.Value.Minute));
        Assert.Equal([["Gum>Elm 16"], [], ["Elm>Fir 6"]], reading.Intervals.Select(interval => interval.Rates()));
        Assert.Contains("passed over 2 files", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void Files_without_times_go_by_the_numbers_in_their_names()
    {
        var reading = ReadFolder(("m10", "DEMANDS 1\nd 0 1 1000"), ("m9", "DEMANDS 1\nd 0 1 2000"));

        Assert.Equal([["Elm>Fir 4"], ["Elm>Fir 2"]], reading.Intervals.Select(interval => interval.Rates()));
        Assert.Contains("5 minutes apart", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void Tables_may_have_their_times_in_their_names()
    {
        const string Table = "source,destination,rate\nElm,Fir,1";

        var reading = ReadFolder(("x-20240301-0900.csv", Table), ("y-20240301-0800.csv", Table));

        Assert.Equal([8, 9], reading.Intervals.Select(interval => interval.Time!.Value.Hour));
    }

    [Theory]
    [InlineData("20240301-0000", "has the time 2024-03-01T00:00:00Z too")]
    [InlineData("", "states no time")]
    [InlineData("<", "b:1: not valid XML")]
    public void Files_that_make_no_series_are_refused(string time, string expected) => Assert.Contains(
        expected, Assert.Throws<InputException>(() => ReadFolder(("a", Matrix("20240301-0000", 1)), ("b", Matrix(time, 1)))).Message);

    [Fact]
    public void An_empty_folder_is_refused() =>
        Assert.Contains("name the folder", Assert.Throws<InputException>(() => ReadFolder()).Message);

    private static string Matrix(string time, int? mbps) =>
        $"<network><meta><time>{time}</time><unit>MBITPERSEC</unit></meta><networkStructure><links/></networkStructure><demands>"
        + (mbps is null ? "" : $"<demand><source>Elm</source><target>Fir</target><demandValue>{mbps}</demandValue></demand>")
        + "</demands></network>";

    private DemandsReading ReadFolder(params (string Name, string Text)[] files)
    {
        Array.ForEach(files, file => _folder.Write(file.Name, file.Text));
        return DemandsFolder.Read(_folder.Path, Read(SndlibText), ClassMix.AllBackground, 2);
    }
}
