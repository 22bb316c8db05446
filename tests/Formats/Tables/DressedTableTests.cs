using SwanOrleans.Formats.Tests.Demands;

namespace SwanOrleans.Formats.Tests.Tables;

/// <summary>A table that is dressed at random gives the values that were put in it, or is refused as ambiguous.</summary>
public sealed class DressedTableTests
{
    private const int Rounds = 300;

    private static readonly string[] Sites = ["Oslo", "Washington, DC", "São Paulo", "lima"];
    private static readonly Model.Network Network = Reading.NetworkOf(Sites);

    [Fact]
    public void A_series_reads_the_same() => Check((random, dress, cells) =>
    {
        var start = new DateTimeOffset(2004, random.Next(1, 13), random.Next(1, 29), random.Next(24), 0, 0, TimeSpan.Zero);
        var times = cells.Select((_, i) => start.AddHours(7 * i)).ToList();
        string[] header = [dress.Word("time"), dress.Any("src", "From"), dress.Word("destination"), dress.Word("rate") + dress.Unit];
        var rows = cells.Zip(times, (cell, time) => new[] { dress.Time(time), dress.Word(cell.From), cell.To, dress.Rate(cell.Mbps) });
        int[] order = [0, 1, 2, 3];
        random.Shuffle(order);

        var reading = Reading.Of(dress.Save(rows.Prepend(header).Select(row => Array.ConvertAll(order, i => row[i]))), Network);

        Assert.Equal(times, reading.Intervals.Select(interval => interval.Time!.Value));
        return reading.All().Select(demand => (demand.Source, demand.Destination, (decimal)demand.RateMbps));
    });

    [Fact]
    public void A_matrix_reads_the_same() => Check((_, dress, cells) =>
    {
        var rows = Sites.Select(from => Sites
            .Select(to => cells.Find(cell => (cell.From, cell.To) == (from, to)).Mbps)
            .Select(mbps => mbps > 0 ? dress.Rate(mbps) : dress.Any("", "-", "0"))
            .Prepend(dress.Word(from))
            .ToArray());

        var reading = Reading.Of(dress.Save(rows.Prepend([dress.Unit, .. Sites.Select(dress.Word)])), Network);

        return reading.All().Select(demand => (demand.Source, demand.Destination, (decimal)demand.RateMbps));
    });

    [Fact]
    public void Links_read_the_same() => Check((_, dress, cells) =>
    {
        string[] header = [dress.Any("Site A", "from"), dress.Word("target"), dress.Any("bw", "Capacity") + dress.Unit, "one_way"];
        var rows = cells.Select(cell => new[] { cell.From, cell.To, dress.Rate(cell.Mbps), dress.Word("true") });

        var draft = LinksCsv.Read(dress.Save(rows.Prepend(header)), new Findings("csv"));

        return draft.Links.Select(link => (link.From, link.To, (decimal)link.CapacityMbps!));
    });

    private static void Check(
        Func<Random, Dressing, List<(string From, string To, decimal Mbps)>, IEnumerable<(string, string, decimal)>> dressAndRead)
    {
        var refused = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var dress = new Dressing(random);
            var cells = Sites
                .SelectMany(from => Sites.Except([from]), (from, to) => (from, to, random.Next(1, 99_999) / dress.Any(1m, 10m, 1000m)))
                .Where((_, i) => i == 0 || random.Next(4) == 0)
                .ToList();

            var error = Record.Exception(() => Assert.Equal(cells, dressAndRead(random, dress, cells)));

            var ambiguous = error is InputException input && input.Faults.All(fault => fault.Message.Contains("shows whether"));
            Assert.True(error is null || ambiguous, $"Seed {seed}: {error}");
            refused += ambiguous ? 1 : 0;
        }

        Assert.InRange(refused, 1, Rounds / 3);
    }
}
