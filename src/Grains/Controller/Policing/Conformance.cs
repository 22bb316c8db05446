using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Policing;

/// <summary>Finds traffic above its allocation, and says which flows are to be policed (SWAN 7).</summary>
/// <param name="report">Told all the findings of each window.</param>
internal sealed class Conformance(Action<IEnumerable<OverAllocation>> report, ControlOptions options, TimeProvider time)
{
    /// <summary>Counters include the headers that a limiter in a program does not see.</summary>
    public const double Tolerance = 1.1;

    private const double ToleranceMbps = 0.1;

    /// <summary>How long an event waits for new meters to name a service.</summary>
    private const int MostWindows = 3;

    /// <summary>What a host has queued still leaves after its grant has fallen.</summary>
    private static readonly TimeSpan Queued = TimeSpan.FromMilliseconds(250);

    private readonly FlowCounters _counters = new(time);
    private readonly Dictionary<(FlowKey Flow, string Service), HostExcess> _confessed = [];
    private readonly Dictionary<FlowKey, Offence> _offences = [];
    private Dictionary<FlowKey, (OverAllocation Finding, int Windows)> _undecided = [];
    private long? _openedAt;

    public Allowances Allowances { get; } = new();

    public IReadOnlyCollection<Offence> Policed => _offences.Values;

    /// <summary>How long until new meters can have named a service, if that is awaited.</summary>
    public TimeSpan? UntilVerdict => _undecided.Count > 0 ? ShortestWindow : null;

    /// <summary>The lag of the counters can put a window this long out by a twentieth.</summary>
    private TimeSpan ShortestWindow => TimeSpan.FromSeconds(Math.Max(1, 20 * options.CounterLag.TotalSeconds));

    public void Hear(BrokerId broker, ImmutableArray<LaneReport> lanes)
    {
        foreach (var lane in lanes.Where(lane => !lane.Excesses.IsEmpty))
        {
            _confessed[(new(broker.Site, lane.Lane.Destination, lane.Lane.Class), broker.Service)] = lane.Excesses[0];
        }
    }

    public void Judge(OperatorIntent intent, NetworkView view, TrafficView traffic)
    {
        Allowances.Note(traffic.Shares);
        var window = _openedAt is { } openedAt ? time.GetElapsedTime(openedAt) : TimeSpan.MaxValue;
        if (_openedAt is null)
        {
            // The meters in the tables are all that a new controller knows of earlier offences.
            view.FlowsWith(_ => true).Where(flow => flow.Class != TrafficClass.Interactive).ToList().ForEach(flow => Police(flow, []));
        }

        if (window >= ShortestWindow)
        {
            _openedAt = time.GetTimestamp();
            report(CloseWindow(intent, view, traffic, Allowances.Close(traffic.Shares, (options.CounterLag + Queued) / window)));
            _confessed.Clear();
        }

        foreach (var offence in _offences.Values.Where(offence => view.Network.FindSite(offence.Flow.Source) is null
            || (window >= ShortestWindow && time.GetElapsedTime(offence.At) >= options.PolicingHold)))
        {
            _offences.Remove(offence.Flow);
        }
    }

    private static bool IsOver(double sentMbps, double allowedMbps) => sentMbps > (allowedMbps * Tolerance) + ToleranceMbps;

    private static string RemedyOf(Metering metering) => metering switch
    {
        Metering.Remark => "The excess is to be demoted below background.",
        Metering.Drop => "The excess is to be dropped, since a switch cannot demote it.",
        _ => "The excess cannot be held back, since a switch has no meters.",
    };

    private void Police(FlowKey flow, IEnumerable<string?> blamed) =>
        _offences[flow] = new(flow, time.GetTimestamp(), (_offences.GetValueOrDefault(flow)?.Blamed ?? []).Union(blamed));

    private List<OverAllocation> CloseWindow(
        OperatorIntent intent, NetworkView view, TrafficView traffic, ILookup<FlowKey, (string Service, double Mbps)> allowed)
    {
        var (counted, awaited, findings) = (_counters.Read(view), _undecided, new List<OverAllocation>());
        _undecided = [];
        foreach (var flow in counted.ByFlow.Keys.Union(_confessed.Keys.Select(key => key.Flow)).Union(awaited.Keys)
            .Where(flow => flow.Class != TrafficClass.Interactive && view.Network.FindSite(flow.Source) is not null))
        {
            var isNew = !_offences.ContainsKey(flow);
            var found = Find(flow, counted, allowed[flow].ToDictionary(), isNew ? [] : Suspects.Of(flow, intent, traffic));
            var (earlier, windows) = awaited.GetValueOrDefault(flow);
            found = found is [] && earlier is not null ? [earlier] : found;
            if (found is [])
            {
                continue;
            }

            var metering = view.Sites.IngressSwitches(flow.Source).Select(name => view.Reports[name].Metering).DefaultIfEmpty().Min();
            var mayYetName = (isNew || windows is > 0 and < MostWindows) && metering != Metering.None
                && !counted.ByMeter.Any(meter => meter.Key.Flow == flow && meter.Value.HasRate);
            if (mayYetName && found is [{ Service: null } unnamed] && Suspects.Of(flow, intent, traffic) is not [])
            {
                (_undecided[flow], found) = ((unnamed, windows + 1), []);
            }

            Police(flow, found.Select(finding => finding.Service));
            findings.AddRange(found.Select(finding => finding with { Remedy = RemedyOf(metering) }));
        }

        return findings;
    }

    /// <summary>A meter's count is better evidence than a host's word. What neither explains is laid to the flow.</summary>
    private List<OverAllocation> Find(FlowKey flow, CounterReading counted, Dictionary<string, double> allowedMbps, List<Service> suspects)
    {
        var found = suspects
            .Select(service => new OverAllocation(
                flow,
                service.Name,
                service.Sources().Sum(source => counted.ByMeter.GetValueOrDefault((flow, source)).RateMbps),
                allowedMbps.GetValueOrDefault(service.Name)))
            .Where(finding => IsOver(finding.SentMbps, finding.AllowedMbps))
            .Select(finding => finding with { Host = _confessed.GetValueOrDefault((flow, finding.Service!))?.Host })
            .UnionBy(
                _confessed.Where(row => row.Key.Flow == flow).Select(row =>
                    new OverAllocation(flow, row.Key.Service, row.Value.SentMbps, row.Value.GrantedMbps) { Host = row.Value.Host }),
                finding => finding.Service)
            .ToList();
        var (sentMbps, totalMbps) = (counted.ByFlow.GetValueOrDefault(flow).RateMbps, allowedMbps.Values.Sum());
        return IsOver(sentMbps, totalMbps + found.Sum(finding => finding.SentMbps - finding.AllowedMbps))
            ? [.. found, new(flow, null, sentMbps, totalMbps)]
            : found;
    }
}
