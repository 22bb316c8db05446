using System.Text.RegularExpressions;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A network as a table with a link on each row. Its sites are the names that the rows use.</summary>
internal sealed partial class LinksCsv(Table table, Header header)
{
    private const int MostRows = 1_000_000;
    private const int LongestLook = 1 << 16;

    private static readonly Column From =
        Column.OfSites("from", "source", "src", "origin", "a", "aEnd", "siteA", "nodeA", "site1", "node1", "u");

    private static readonly Column To = Column.OfSites(
        "to", "destination", "dst", "dest", "target", "b", "z", "bEnd", "zEnd", "siteB", "siteZ", "nodeB", "nodeZ", "site2", "node2", "v");

    private static readonly Column Capacity = new("capacity", "cap", "bandwidth", "bw", "speed", "linkSpeed") { Kind = ValueKinds.Rate };
    private static readonly Column Latency = new("latency", "delay") { Kind = ValueKinds.Latency };
    private static readonly Column Distance = new("distance", "dist", "length") { Kind = ValueKinds.Distance };
    private static readonly Column OneWay = new("oneWay", "directed", "unidirectional");
    private static readonly Column TwoWay = new("twoWay", "bidirectional", "undirected");

    private static readonly Column[] Columns =
    [
        From, To, Capacity, Latency, Distance, OneWay, TwoWay, Column.Unit,
        new("rate", "demand") { Kind = ValueKinds.Rate, Refusal = "name a network before its demands, or call a link's column 'capacity'" },
    ];

    private readonly LinkEnds _ends = new(table);
    private readonly Field _from = header[From];
    private readonly Field _to = header[To];
    private readonly Field _oneWay = header[OneWay];
    private readonly Field _twoWay = header[TwoWay];
    private readonly NumberColumn _capacities = header.Numbers(Capacity);
    private readonly NumberColumn _latencies = header.Numbers(Latency);
    private readonly NumberColumn _distances = header.Numbers(Distance);

    /// <summary>Whether one of the first lines names two columns of a table of links. It does not read the rest.</summary>
    public static bool IsTable(string text)
    {
        var start = text[..Math.Min(text.Length, LongestLook)];
        return !OtherFormat().IsMatch(start) && Header.FindIncomplete(new TableTop(start), Columns) is not null;
    }

    /// <exception cref="InputException">The table has faults.</exception>
    public static NetworkDraft Read(string text, Findings findings)
    {
        var (top, faults) = (new TableTop(text), findings.Faults);
        var start = Header.Find(top, Columns) ?? Header.FindIncomplete(top, Columns);
        if (start is null)
        {
            top.RefuseWithoutHeader("begin the file with the names of its columns, such as from,to,capacity", faults);
            faults.ThrowIfAny();
        }

        var table = new Table(top, start!, hasHeader: true, findings);
        var header = new Header(table, Columns);
        faults.ThrowIfAny();
        var draft = new LinksCsv(table, header).ReadRows();
        faults.ThrowIfAny();
        return draft;
    }

    [GeneratedRegex(@"\A\s*[{<]|^\s*(sites|links|format)\s*:", RegexOptions.Multiline)]
    private static partial Regex OtherFormat();

    private static double? Optional(NumberColumn column, TableRow row) => column.IsBlankIn(row) ? null : column.Read(row);

    private NetworkDraft ReadRows()
    {
        var links = header.Rows(_from, _to).Take(MostRows + 1).Select(ReadLink).ToList();
        if (links.Count > MostRows || (links.Count == 0 && table.Faults.Count == 0))
        {
            table.Faults.Add(null, $"the table has {(links is [] ? "no" : "too many")} links; list from 1 to {MostRows}");
        }

        table.Faults.ThrowIfAny();
        links = PortlessLinks.WithoutLoops(links, table.Warn);
        return new NetworkDraft(_ends.ToSites(), _oneWay.Index < 0 && _twoWay.Index < 0 ? LinkDirections.Infer(links, table) : links);
    }

    private LinkDraft ReadLink(TableRow row)
    {
        var (oneWay, twoWay) = (_oneWay.Read(row, ValueKinds.Flag, table.Faults), _twoWay.Read(row, ValueKinds.Flag, table.Faults));
        if (oneWay is not null && oneWay == twoWay)
        {
            table.Faults.Add(row.Line, "the columns oneWay and twoWay disagree; keep one");
        }

        return new LinkDraft(row.Line, _ends.Read(row, _from), _ends.Read(row, _to), Optional(_capacities, row))
        {
            LatencyMs = Optional(_latencies, row) ?? (Optional(_distances, row) / Coordinates.FibreKmPerMs),
            OneWay = oneWay ?? twoWay == false,
        };
    }
}
