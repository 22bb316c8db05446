using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>Reads a table with a row for each source and a column for each destination.</summary>
/// <param name="named">False for numbers alone, in the order of the network's sites.</param>
internal sealed partial class DemandMatrix(Table table, bool named, DemandSeries series)
{
    private readonly FaultList _faults = table.Faults;
    private int _above;
    private int _below;

    public int Line => table.Start.Number;

    public void Read()
    {
        if (named)
        {
            ReadNamed();
        }
        else
        {
            ReadBare();
        }

        if (Math.Min(_above, _below) == 0 && Math.Max(_above, _below) >= 3)
        {
            table.Warn(Line, "one half of the matrix is empty; no demand was mirrored, so fill it in for traffic both ways");
        }
    }

    [GeneratedRegex(@"^\W*(to|dst|dest|destination|target)s?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex DestinationFirst();

    private void ReadBare()
    {
        string?[] sites = [.. series.Sites.Select(site => site.Name)];
        var cure = $"a matrix without names needs one for each of the network's {sites.Length} sites, and a list needs a header";
        if (table.Start.Width > sites.Length || table.Start.Cells.Length < sites.Length)
        {
            _faults.Add(Line, $"the row has {table.Start.Cells.Length} cells; {cure}");
            return;
        }

        var rates = new NumberColumn(table, new Field("rate", 0), ValueKinds.Rate, sites.Length - 1);
        var (rows, before) = (0, _faults.Count);
        foreach (var row in table.Rows(Array.ConvertAll(sites, _ => true)))
        {
            if (rows++ < sites.Length)
            {
                ReadRow(row, sites[rows - 1]!, sites, rates);
            }
        }

        if (rows != sites.Length && _faults.Count == before)
        {
            _faults.Add(Line, $"the table has {rows} rows; {cure}");
        }

        var order = string.Join(", ", sites.Take(3).Select(site => Printable.Quote(site))) + (sites.Length > 3 ? " and so on" : "");
        table.Warn(Line, $"the matrix has no names; took its rows as sources, and rows and columns in the network's order: {order}");
    }

    private void ReadNamed()
    {
        // There may be empty columns to the left, and the corner may be empty too, so only a row shows where the names are.
        var cells = table.Start.Cells;
        var side = Math.Min(
            table.LookAhead().Select(row => row.FirstFilled).FirstOrDefault(),
            Array.FindIndex(cells, cell => series.IsSite(cell)) - 1);
        var seen = new HashSet<string>();
        string?[] destinations = [.. cells.Select((cell, i) => i > side && cell != "" ? Name(cell, Line, seen) : null)];
        destinations = destinations[..(Array.FindLastIndex(destinations, site => site is not null) + 1)];
        var rates = new NumberColumn(table, new Field("rate", side + 1, UnitOf(cells[side])), ValueKinds.Rate, destinations.Length - 1);

        seen.Clear();
        var source = new Field("source", side);
        foreach (var row in table.Rows([.. cells.Select((cell, i) => i == side || (i > side && cell != ""))]))
        {
            if (!source.IsMissingFrom(row, _faults) && Name(row[side], row.Line, seen) is { } site)
            {
                ReadRow(row, site, destinations, rates);
            }
        }
    }

    private string UnitOf(string corner)
    {
        var unit = TableTop.RateUnitIn(corner);
        if (unit is null ? corner.AsSpan().ContainsAny('(', '[') : !Units.TryParseRate($"1 {unit}", out _))
        {
            _faults.Add(Line, $"the corner {Printable.Quote(corner)} has no unit of rate; write one such as Gbps, or leave it empty");
            return "";
        }

        if (DestinationFirst().IsMatch(corner))
        {
            _faults.Add(Line, $"the corner {Printable.Quote(corner)} suggests rows of destinations; make them sources, under from/to");
        }

        return unit ?? "";
    }

    private string? Name(ReadOnlySpan<char> cell, int line, HashSet<string> seen)
    {
        if (Table.IsTotal(cell) && !series.IsSite(cell))
        {
            table.Warn(line, $"passed over the totals in the {(line == Line ? "column" : "row")} {Printable.Quote(cell)}");
            return null;
        }

        if (line == Line && !series.IsSite(cell) && Column.Comment.Match(cell.ToString()) is not null)
        {
            return null;
        }

        var site = series.FindSite(cell, line);
        if (site is not null && !seen.Add(site))
        {
            _faults.Add(line, $"{Printable.Quote(cell)} has a second {(line == Line ? "column" : "row")}; keep one");
            return null;
        }

        return site;
    }

    private void ReadRow(TableRow row, string source, string?[] destinations, NumberColumn rates)
    {
        // A cell that was left out would move the rest to other sites.
        var width = Math.Max(table.Start.Width, destinations.Length);
        if (row.Count < width)
        {
            _faults.Add(row.Line, $"the row has {row.Count} cells of {width}; leave a cell empty for no demand");
            return;
        }

        var diagonal = Array.IndexOf(destinations, source);
        for (var i = 0; i < destinations.Length; i++)
        {
            var cell = row[i];
            var blank = i == diagonal ? !cell.ContainsAnyInRange('0', '9') : NumberColumn.IsBlank(cell);
            if (!blank && destinations[i] is { } destination && rates.Read(cell, row.Line) is > 0 and var rateMbps)
            {
                series.Add(new DemandRow(row.Line, source, destination, rateMbps));
                _above += i > diagonal ? 1 : 0;
                _below += i < diagonal || diagonal < 0 ? 1 : 0;
            }
        }

        if (Math.Max(_above, _below) > Table.MostRows / 2)
        {
            _faults.Add(row.Line, $"half of the matrix has more than the limit of {Table.MostRows / 2} demands; divide it");
            _faults.ThrowIfAny();
        }
    }
}
