namespace SwanOrleans.Formats;

/// <summary>Tells a list of demands from a matrix.</summary>
internal static class DemandsCsv
{
    public static void Read(string text, DemandSeries series, Findings findings)
    {
        var top = new TableTop(text);
        var header = Header.Find(top, DemandList.Columns);
        var matrix = header is null ? MatrixFinder.Find(top, series, findings) : null;

        // The rows of a list can look like a matrix, so a faulty header above them still makes it a list.
        header ??= Header.FindIncomplete(top, DemandList.Columns);
        if (matrix is not null && !(header?.Number < matrix.Line))
        {
            matrix.Read();
        }
        else if (header is not null)
        {
            DemandList.Read(new Table(top, header, hasHeader: true, findings), series);
        }
        else
        {
            top.RefuseWithoutHeader(
                "begin a list with the names of its columns, such as source,destination,rate, "
                + "or a matrix with an empty cell and then the network's sites",
                findings.Faults);
        }
    }
}
