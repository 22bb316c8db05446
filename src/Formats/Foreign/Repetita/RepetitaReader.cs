using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>REPETITA's graphs and demands: tables of words, in kbps and microseconds, that refer to nodes by position.</summary>
internal sealed class RepetitaReader
{
    private const int LongestLine = 4096;

    private static readonly ValueKind<ulong> Position = ValueKinds.Whole(0, int.MaxValue);

    private readonly ForeignFile _file;
    private readonly Findings _findings;
    private RepetitaTable? _table;
    private bool _mayBeDefo = true;

    private RepetitaReader(Findings findings) =>
        (_file, _findings) = (new ForeignFile("REPETITA", findings) { DemandsByPosition = true, IsMatrix = true }, findings);

    public static ForeignFile Read(string text, Findings findings)
    {
        var reader = new RepetitaReader(findings);
        var scanner = new Scanner(text, '\0', '\0');
        while (scanner.Peek() is not null)
        {
            var line = scanner.RestOfLine();
            if (line.Length > LongestLine)
            {
                throw findings.Fatal(scanner.Line, $"the line is longer than {LongestLine} characters; write one record to a line");
            }

            reader.ReadLine(scanner.Line, [.. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).TakeWhile(IsData)]);
        }

        reader._table?.CheckCount();
        reader.ScaleDelays();
        return reader._file;

        static bool IsData(string word) => word != "#";
    }

    private void ReadLine(int line, string[] words)
    {
        if (RepetitaTable.Begin(line, words, _findings) is { } next)
        {
            _table?.CheckCount();
            _table = next;
            _file.IsMatrix &= next.Name != "EDGES";
        }
        else if (_table is null)
        {
            throw _findings.Fatal(line, $"found {Printable.Quote(string.Join(' ', words))} where a table begins; write NODES COUNT");
        }
        else if (_table.Take(line, words))
        {
            ReadRow(line, _table);
        }
    }

    private void ReadRow(int line, RepetitaTable row)
    {
        if (row.Name == "NODES")
        {
            // 0 0 stands for a place that is not known.
            var position = (row.Get("x", ValueKinds.Coordinate), row.Get("y", ValueKinds.Coordinate)) is ({ } x, { } y) && (x, y) != (0, 0)
                ? new Coordinates(y, x)
                : (Coordinates?)null;
            _file.Add(new ForeignNode(line, $"{_file.Nodes.Count}", row["label"], position));
            return;
        }

        var (from, to) = ($"{row.Get("src", Position) ?? 0}", $"{row.Get("dest", Position) ?? 0}");
        var mbps = row.Get("bw", ValueKinds.Amount) / 1e3;
        if (row.Name == "EDGES")
        {
            var delay = row.Get("delay", ValueKinds.Amount);
            _mayBeDefo &= row["label"]?.StartsWith("Link_", StringComparison.Ordinal) == true && delay < 1000;
            _file.Add(new LinkDraft(line, from, to, mbps) { LatencyMs = delay, OneWay = true });
        }
        else
        {
            _file.Add(new DemandRow(line, from, to, mbps ?? 0));
        }
    }

    /// <summary>The DEFO graphs state milliseconds and do not say so. They show only by their labels and their small numbers.</summary>
    private void ScaleDelays()
    {
        if (_mayBeDefo && _file.Links.Any(link => link.LatencyMs > 0))
        {
            _findings.Warn(null, "took the delays as ms, since they are all below 1000 and the edges are labelled Link_N, as in the DEFO "
                + "graphs; for microseconds, label the edges otherwise");
        }
        else
        {
            _file.ChangeLinks(link => link with { LatencyMs = link.LatencyMs / 1e3 });
        }
    }
}
