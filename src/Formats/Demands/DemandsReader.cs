using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Fits the demands of one file, of any format, to a network.</summary>
internal sealed class DemandsReader(string source, NetworkReading network, ClassMix mix, double scale)
{
    public DemandsReading ReadTable(string text) => ByAnyName((series, findings) => DemandsCsv.Read(text, series, findings));

    public DemandsReading Read(ForeignDemands foreign)
    {
        var reading = foreign.ByPosition
            ? Fill(network.Network, (series, findings) => Add(foreign, series, (id, line) => SiteAt(id, line, findings.Faults)))
            : ByAnyName((series, _) => Add(foreign, series, (name, line) => series.FindSite(name, line)));
        return reading with { Warnings = [.. foreign.Warnings, .. reading.Warnings] };
    }

    /// <param name="rows">Between sites of the network, by their names.</param>
    public DemandsReading Read(IEnumerable<DemandRow> rows) => Fill(network.Network, (series, _) =>
    {
        foreach (var row in rows)
        {
            series.Add(row);
        }
    });

    private static void Add(ForeignDemands foreign, DemandSeries series, Func<string, int, string?> findSite)
    {
        if (foreign.Time is { } time)
        {
            series.AddTime(time);
        }

        foreach (var row in foreign.Rows)
        {
            if ((findSite(row.Source, row.Line), findSite(row.Destination, row.Line)) is ({ } from, { } to))
            {
                series.Add(row with { Source = from, Destination = to, Time = foreign.Time });
            }
        }
    }

    private string? SiteAt(string position, int line, FaultList faults)
    {
        var sites = network.Network.Sites;
        if (int.TryParse(position, out var index) && index < sites.Length)
        {
            return sites[index].Name;
        }

        faults.Add(line, $"there is no node {position}, as the network's are 0 to {sites.Length - 1}; give the graph of these demands");
        return null;
    }

    private DemandsReading ByAnyName(Action<DemandSeries, Findings> read) =>
        network.Aliases?.Read(network.Network, source, sites => Fill(sites, read)) ?? Fill(network.Network, read);

    private DemandsReading Fill(Network sites, Action<DemandSeries, Findings> read)
    {
        if (!(double.IsFinite(scale) && scale >= 0))
        {
            throw new InputException(source, null, $"the scale is {scale}; give a finite number of 0 or more");
        }

        var findings = new Findings(source);
        var series = new DemandSeries(sites, mix, scale, findings);
        read(series, findings);
        findings.Faults.ThrowIfAny();
        return series.ToReading();
    }
}
