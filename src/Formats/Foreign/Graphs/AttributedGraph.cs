using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Finds labels, places, capacities and latencies among the attributes of a graph, whichever of three formats holds it.</summary>
internal sealed class AttributedGraph(string format, Findings findings)
{
    // As Mbps this would be 100 Tbps, which no link has.
    private const double LeastBitsPerSecond = 1e8;

    private static readonly string[] CapacityKeys = ["capacity", "bandwidth", "bw", "cap"];
    private static readonly string[] LatencyKeys = ["latency", "delay"];
    private static readonly ValueKind<double> Degrees = ValueKinds.Number(double.MinValue, double.MaxValue, "degrees, such as -3.7");

    private readonly HashSet<LinkDraft> _unitless = new(ReferenceEqualityComparer.Instance);
    private bool _hasUnitlessLatency;

    public ForeignFile File { get; } = new(format, findings);

    public void AddNode(int line, string id, Attributes node, Coordinates? otherwise = null)
    {
        var position = (Angle(node, "latitude", "lat"), Angle(node, "longitude", "lon", "lng", "long")) is ({ } north, { } east)
            ? new Coordinates(north, east)
            : otherwise;
        File.Add(new ForeignNode(line, id, node.Text("label", "name"), position));
    }

    public void AddEdge(int line, string? source, string? target, bool directed, Attributes edge)
    {
        if (source is null || target is null)
        {
            findings.Faults.Add(line, $"an edge has no {(source is null ? "source" : "target")}; give the id of a node");
            return;
        }

        var stated = CapacityInKnownUnit(edge);
        var isUnitless = stated is null && IsNumber(edge.Text(CapacityKeys));
        var capacity = stated ?? edge.Get(isUnitless ? ValueKinds.Amount : ValueKinds.Rate, CapacityKeys);
        var link = new LinkDraft(line, source, target, capacity) { LatencyMs = Latency(edge), OneWay = directed };
        File.Add(link);
        if (isUnitless)
        {
            _unitless.Add(link);
        }
    }

    /// <summary>Settles the unit of bare capacities, which demands share. Tools list edges in any order, so they are sorted.</summary>
    public ForeignFile Finish(bool inferDirections = false)
    {
        var inBits = _unitless.Any(link => link.CapacityMbps >= LeastBitsPerSecond);
        if (inBits)
        {
            File.ChangeLinks(link => _unitless.Contains(link) ? link with { CapacityMbps = link.CapacityMbps / 1e6 } : link);
            File.ChangeRates(rate => rate / 1e6);
        }

        var rates = inBits ? "bit/s, since some are 1e8 or more" : "Mbps";
        string?[] units =
        [
            _unitless.Count > 0 ? $"capacities as {rates}" : null,
            File.Demands.Count > 0 ? $"demands as {(inBits ? "bit/s" : "Mbps")}" : null,
            _hasUnitlessLatency ? "latencies as ms" : null,
        ];
        if (units.Any(unit => unit is not null))
        {
            findings.Warn(null, $"the file states no units; took {string.Join(", and ", units.OfType<string>())}");
        }

        if (inferDirections)
        {
            File.InferDirections();
        }

        File.SortLinks();
        return File;
    }

    private static bool IsNumber(string? text) => Units.TryParseNumber(text, out _);

    // Python writes a missing number in these two ways.
    private static double? Angle(Attributes node, params ReadOnlySpan<string> keys) =>
        node.Text(keys)?.ToUpperInvariant() is "NONE" or "NAN" ? null : node.Get(Degrees, keys);

    private static double? CapacityInKnownUnit(Attributes edge) =>
        (edge.Get(ValueKinds.Amount, "linkspeedraw", "capacitybps") / 1e6)
        ?? ZooSpeed(edge)
        ?? edge.Get(ValueKinds.Amount, "capacitymbps", "bandwidthmbps")
        ?? (edge.Get(ValueKinds.Amount, "capacitygbps", "bandwidthgbps") * 1e3);

    private static double? ZooSpeed(Attributes edge) =>
        (edge.Text("linkspeed"), edge.Text("linkspeedunits")) is ({ } speed, { } unit) && Units.TryParseRate(speed + unit, out var mbps)
            ? mbps
            : null;

    private double? Latency(Attributes edge)
    {
        var stated = edge.Get(ValueKinds.Amount, "latencyms", "delayms");
        _hasUnitlessLatency |= stated is null && IsNumber(edge.Text(LatencyKeys));
        return stated
            ?? edge.Get(ValueKinds.Latency, LatencyKeys)
            ?? (edge.Get(ValueKinds.Distance, "dist", "distancekm", "lengthkm") / Coordinates.FibreKmPerMs);
    }
}
