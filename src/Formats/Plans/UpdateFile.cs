using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A staged update as JSON. It names flows and links that only its two plans define, so the verifier checks those.</summary>
public static class UpdateFile
{
    /// <exception cref="InputException">The text is not a staged update.</exception>
    public static StagedUpdate Parse(string text, string source)
    {
        var faults = new FaultList(source);
        var root = Fields.OfDocument(JsonTree.Parse(text, source), "an update", faults).Require("format", "method", "peakLoad", "stages");
        if (root["stages"] is ListNode { Items: [] })
        {
            faults.Add(root.LineOf("stages"), "stages is empty; list the old plan first and the new plan last");
        }

        var update = new StagedUpdate(
            root.Text("method") ?? "",
            root.Get("peakLoad", ValueKinds.Amount) ?? 0,
            [.. root.Maps("stages", "a stage").Select(stage => ReadStage(stage, faults))]);
        faults.ThrowIfAny();
        return update;
    }

    public static void Write(StagedUpdate update, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, JsonTree.WriterOptions);
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("method", update.Method);
        json.WriteNumber("steps", update.Steps);
        json.WriteNumber("peakLoad", update.PeakLoad);
        json.WriteArray("stages", update.Stages, (writer, stage) => writer.WriteArray("flows", stage.Flows, WriteFlow));
        json.WriteEndObject();
    }

    private static Stage ReadStage(Fields stage, FaultList faults)
    {
        var names = new HashSet<string>();
        return new Stage([.. stage.Require("flows").Maps("flows", "a flow").Select(flow => new FlowSplit(
            TunnelJson.ReadUniqueName(flow.Require("name", "tunnels"), "flow", names, faults),
            TunnelJson.Read(flow, null, faults)))]);
    }

    private static void WriteFlow(Utf8JsonWriter json, FlowSplit flow)
    {
        json.WriteString("name", flow.Name);
        TunnelJson.Write(json, flow.Tunnels);
    }
}
