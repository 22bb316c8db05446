using System.Runtime.InteropServices;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A demand as a file of any format states it, before the mix and the scale.</summary>
internal readonly record struct DemandRow(int Line, string Source, string Destination, double RateMbps)
{
    public DateTimeOffset? Time { get; init; }

    public TrafficClass? Class { get; init; }

    public string? Service { get; init; }

    public double? Weight { get; init; }

    public double? PeakMbps { get; init; }

    public bool? Splittable { get; init; }
}

/// <summary>Checks rows against the network, scales them, divides them into classes and groups them by time.</summary>
internal sealed class DemandSeries(Network network, ClassMix mix, double scale, Findings findings)
{
    private readonly FaultList _faults = findings.Faults;
    private readonly SiteFinder _sites = new(network);
    private readonly Dictionary<DateTimeOffset, List<Demand>> _timed = [];
    private readonly List<Demand> _untimed = [];
    private DemandRow? _firstLocal;
    private int _localRows;

    public ImmutableArray<Site> Sites => network.Sites;

    public bool IsSite(ReadOnlySpan<char> name) => _sites.Find(name) is not null;

    /// <summary>The name as the network has it. Null is a fault.</summary>
    public string? FindSite(ReadOnlySpan<char> name, int line)
    {
        var site = _sites.Find(name);
        if (site is null)
        {
            _sites.Refuse(name.ToString(), line, _faults);
        }

        return site;
    }

    public void Add(in DemandRow row)
    {
        if (row.PeakMbps < row.RateMbps)
        {
            _faults.Add(row.Line, $"the peak of {row.PeakMbps} Mbps is below the rate of {row.RateMbps} Mbps; raise it, or leave it empty");
        }
        else if ((row.PeakMbps ?? row.RateMbps) * scale > Units.MostMbps)
        {
            _faults.Add(row.Line, $"{row.PeakMbps ?? row.RateMbps} Mbps times {scale} is above the limit of 1e12 Mbps; lower the scale");
        }

        var demands = row.Time is { } time ? CollectionsMarshal.GetValueRefOrAddDefault(_timed, time, out _) ??= [] : _untimed;
        if (row.Source == row.Destination)
        {
            _firstLocal ??= row;
            _localRows++;
            return;
        }

        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            var share = row.Class is null ? mix.ShareOf(trafficClass) : row.Class == trafficClass ? 1 : 0;
            if (share > 0)
            {
                demands.Add(new Demand(row.Source, row.Destination, trafficClass, row.RateMbps * scale * share)
                {
                    Service = row.Service,
                    Weight = row.Weight ?? 1,
                    PeakMbps = row.PeakMbps * scale * share,
                    Splittable = row.Splittable ?? true,
                });
            }
        }
    }

    /// <summary>Makes the time an interval of the series, even if no row has it.</summary>
    public void AddTime(DateTimeOffset time) => _timed.TryAdd(time, []);

    public DemandsReading ToReading()
    {
        if (_firstLocal is { } local)
        {
            var others = _localRows > 1 ? $", and {_localRows - 1} more like it" : "";
            findings.Warn(local.Line, $"left out the demand from {Printable.Quote(local.Source)} to itself{others}");
        }

        if (_timed.Count > 0)
        {
            var intervals = _timed.OrderBy(pair => pair.Key).Select(pair => new DemandInterval(pair.Key, [.. pair.Value]));
            return new([.. intervals], findings.Warnings);
        }

        if (_untimed is [])
        {
            findings.Warn(null, "the file has no demands");
        }

        return new([new DemandInterval(null, [.. _untimed])], findings.Warnings);
    }
}
