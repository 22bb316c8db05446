using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A plan as JSON. Reading checks its form; whether it is safe is the verifier's question.</summary>
public static class PlanFile
{
    /// <summary>Keys that it does not know are passed over, so that other tools may add their own.</summary>
    /// <exception cref="InputException">The text is not a plan.</exception>
    public static Plan Parse(string text, string source)
    {
        var faults = new FaultList(source);
        var plan = Read(Fields.OfDocument(JsonTree.Parse(text, source), "a plan", faults), faults);
        faults.ThrowIfAny();
        return plan;
    }

    public static void Write(Plan plan, Stream stream) => Write(plan, null, stream);

    /// <param name="explanation">Adds its keys, which reading passes over.</param>
    public static void Write(Plan plan, Explanation? explanation, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, JsonTree.WriterOptions);
        Write(json, plan, explanation);
    }

    internal static Plan Read(Fields root, FaultList faults)
    {
        root.Require("format", "links", "flows");
        var (linkNames, flowNames) = (new HashSet<string>(), new HashSet<string>());
        var links = root.Maps("links", "a link").Select(link => ReadLink(link, linkNames, faults)).ToImmutableArray();
        var flows = root.Maps("flows", "a flow").Select(flow => ReadFlow(flow, flowNames, linkNames, faults)).ToImmutableArray();
        var timing = root["timing"] is { } node && Fields.Of(node, "the timing", faults) is { } seconds
            ? new PlanTiming(seconds.Get("pathsSeconds", ValueKinds.Amount) ?? 0, seconds.Get("allocateSeconds", ValueKinds.Amount) ?? 0)
            : null;
        var prices = root.Maps("prices", "a price").Select(ReadPrice).ToImmutableArray();
        var fingerprint = root.Text("fingerprint");
        return new Plan(links, flows) { Timing = timing, Prices = prices, Fingerprint = fingerprint, Bursts = ReadBursts(root) };
    }

    internal static void Write(Utf8JsonWriter json, Plan plan, Explanation? explanation = null)
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteArray("links", plan.Links, WriteLink);
        json.WriteArray("flows", plan.Flows, (writer, planned) => WriteFlow(writer, planned, plan.Bursts is not null));
        if (plan.Bursts is { } bursts)
        {
            json.WriteNumber("bursts", bursts.Together);
            json.WriteNumber("normalPeakLoad", bursts.NormalPeakLoad);
            json.WriteNumber("burstPeakLoad", bursts.BurstPeakLoad);
        }

        if (explanation is not null)
        {
            AnalysisJson.WriteKeys(json, explanation);
        }

        if (!plan.Prices.IsEmpty)
        {
            json.WriteArray("prices", plan.Prices, WritePrice);
        }

        if (plan.Fingerprint is { } fingerprint)
        {
            json.WriteString("fingerprint", fingerprint);
        }

        if (plan.Timing is { } timing)
        {
            json.WriteStartObject("timing");
            json.WriteNumber("pathsSeconds", timing.PathsSeconds);
            json.WriteNumber("allocateSeconds", timing.AllocateSeconds);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static BurstLoads? ReadBursts(Fields root) => root.Get("bursts", ValueKinds.Amount) is { } together
        ? new(
            together,
            root.Require("normalPeakLoad", "burstPeakLoad").Get("normalPeakLoad", ValueKinds.Amount) ?? 0,
            root.Get("burstPeakLoad", ValueKinds.Amount) ?? 0)
        : null;

    private static Link ReadLink(Fields link, HashSet<string> names, FaultList faults)
    {
        link.Require("name", "from", "to", "capacityMbps");
        return new Link(
            TunnelJson.ReadUniqueName(link, "link", names, faults),
            link.Text("from") ?? "",
            link.Text("to") ?? "",
            link.Get("capacityMbps", ValueKinds.Amount) ?? 0,
            link.Get("latencyMs", ValueKinds.Amount) ?? 1);
    }

    private static PlannedFlow ReadFlow(Fields fields, HashSet<string> names, HashSet<string> links, FaultList faults)
    {
        fields.Require("name", "source", "destination", "class", "rateMbps", "tunnels");
        var rateMbps = fields.Get("rateMbps", ValueKinds.Amount) ?? 0;
        var flow = new Flow(
            TunnelJson.ReadUniqueName(fields, "flow", names, faults),
            fields.Text("source") ?? "",
            fields.Text("destination") ?? "",
            fields.Get("class", ValueKinds.Class) ?? default,
            fields.Get("demandMbps", ValueKinds.Amount) ?? rateMbps)
        {
            Weight = fields.Get("weight", ValueKinds.Amount) ?? 1,
            Splittable = fields.Get("splittable", ValueKinds.Flag) ?? true,
            PeakMbps = fields.Get("peakMbps", ValueKinds.Amount),
            MarginMbps = fields.Get("marginMbps", ValueKinds.Amount) ?? 0,
        };
        return new PlannedFlow(flow, rateMbps, TunnelJson.Read(fields, links, faults)) { Reason = fields.Text("reason") };
    }

    private static PricedLink ReadPrice(Fields price) => new(
        price.Require("link", "class").Text("link") ?? "",
        price.Get("class", ValueKinds.Class) ?? default,
        new(price.Get("fairRateMbps", ValueKinds.Amount) ?? 0, price.Get("tollMs", ValueKinds.Amount) ?? 0));

    private static void WritePrice(Utf8JsonWriter json, PricedLink priced)
    {
        json.WriteString("link", priced.Link);
        json.WriteString("class", priced.Class.Name());
        json.WriteNumber("fairRateMbps", priced.Price.FairRateMbps);
        json.WriteNumber("tollMs", priced.Price.TollMs);
    }

    private static void WriteLink(Utf8JsonWriter json, Link link)
    {
        json.WriteString("name", link.Name);
        json.WriteString("from", link.From);
        json.WriteString("to", link.To);
        json.WriteNumber("capacityMbps", link.CapacityMbps);
        json.WriteNumber("latencyMs", link.LatencyMs);
    }

    private static void WriteFlow(Utf8JsonWriter json, PlannedFlow planned, bool hasBursts)
    {
        var flow = planned.Flow;
        json.WriteString("name", flow.Name);
        json.WriteString("source", flow.Source);
        json.WriteString("destination", flow.Destination);
        json.WriteString("class", flow.Class.Name());
        json.WriteBoolean("splittable", flow.Splittable);
        if (flow.Weight != 1)
        {
            json.WriteNumber("weight", flow.Weight);
        }

        json.WriteNumber("demandMbps", flow.DemandMbps);
        if (flow.PeakMbps is { } peakMbps)
        {
            json.WriteNumber("peakMbps", peakMbps);
        }

        if (flow.MarginMbps != 0)
        {
            json.WriteNumber("marginMbps", flow.MarginMbps);
        }

        json.WriteNumber("rateMbps", planned.RateMbps);
        if (planned.Reason is { } reason)
        {
            json.WriteString("reason", reason);
        }

        TunnelJson.Write(json, planned.Tunnels, hasBursts);
    }
}
