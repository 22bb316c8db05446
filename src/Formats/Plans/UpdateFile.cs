using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>An update as JSON. It names flows and links that only its two plans define, so the verifier checks those.</summary>
public static class UpdateFile
{
    /// <exception cref="InputException">The text is not an update.</exception>
    public static Update Parse(string text, string source)
    {
        var faults = new FaultList(source);
        var root = Fields.OfDocument(JsonTree.Parse(text, source), "an update", faults);
        var update = root["rounds"] is null ? Read(root, faults) : ReadRounds(root, faults);
        faults.ThrowIfAny();
        return update;
    }

    public static void Write(Update update, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, JsonTree.WriterOptions);
        Write(json, update);
    }

    private static Update Read(Fields root, FaultList faults)
    {
        root.Require("format", "method", "peakLoad");
        switch (root["stages"], root["moves"])
        {
            case (null, null):
                faults.Add(root.Line, "an update has no 'stages' and no 'moves'; add one of the two");
                break;
            case (not null, not null):
                faults.Add(root.LineOf("moves"), "an update has both 'stages' and 'moves'; keep one");
                break;
            case (ListNode { Items: [] }, _):
                faults.Add(root.LineOf("stages"), "stages is empty; list the old plan first and the new plan last");
                break;
        }

        var (method, peakLoad) = (root.Text("method") ?? "", root.Get("peakLoad", ValueKinds.Amount) ?? 0);
        return root["moves"] is null
            ? new StagedUpdate(method, peakLoad, [.. root.Maps("stages", "a stage").Select(stage => ReadStage(stage, faults))])
            : new DynamicUpdate(method, peakLoad, [.. root.Maps("moves", "a move").Select(move => ReadMove(move, faults))]);
    }

    private static UpdateInRounds ReadRounds(Fields root, FaultList faults)
    {
        root.Require("format", "method", "peakLoad");
        if ((root["stages"] ?? root["moves"]) is not null)
        {
            faults.Add(root.LineOf("rounds"), "an update in 'rounds' has no 'stages' or 'moves' of its own; keep one");
        }

        var rounds = root.Maps("rounds", "a round").Select(round => ReadRound(round, faults)).OfType<UpdateRound>();
        return new(root.Text("method") ?? "", root.Get("peakLoad", ValueKinds.Amount) ?? 0, [.. rounds]);
    }

    private static UpdateRound? ReadRound(Fields round, FaultList faults)
    {
        Fields? Part(string key, string owner) => round[key] is { } node ? Fields.Of(node, owner, faults) : null;

        round.Require("update");
        var interim = Part("plan", "an interim plan") is { } plan ? PlanFile.Read(plan, faults) : null;
        return Part("update", "a round's update") is { } part && Read(part.Require("stages"), faults) is StagedUpdate update
            ? new(interim, update)
            : null;
    }

    private static void WriteRound(Utf8JsonWriter json, UpdateRound round)
    {
        if (round.Interim is { } interim)
        {
            json.WritePropertyName("plan");
            PlanFile.Write(json, interim);
        }

        json.WritePropertyName("update");
        Write(json, round.Update);
    }

    private static void Write(Utf8JsonWriter json, Update update)
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("method", update.Method);
        json.WriteNumber("peakLoad", update.PeakLoad);
        switch (update)
        {
            case StagedUpdate staged:
                json.WriteNumber("steps", staged.Steps);
                json.WriteArray("stages", staged.Stages, (writer, stage) => writer.WriteArray("flows", stage.Flows, WriteFlow));
                break;
            case DynamicUpdate { Moves: var moves }:
                json.WriteNumber("finishedMs", moves.Select(move => move.EndMs).DefaultIfEmpty().Max());
                json.WriteArray("moves", moves, WriteMove);
                break;
            case UpdateInRounds { Rounds: var rounds }:
                json.WriteArray("rounds", rounds, WriteRound);
                break;
            default:
                throw new ArgumentException($"An update of type {update.GetType().Name} cannot be written.", nameof(update));
        }

        json.WriteEndObject();
    }

    private static Move ReadMove(Fields move, FaultList faults) => new(
        move.Require("flow", "startMs", "endMs", "tunnels").Text("flow") ?? "",
        move.Get("startMs", ValueKinds.Amount) ?? 0,
        move.Get("endMs", ValueKinds.Amount) ?? 0,
        TunnelJson.Read(move, null, faults));

    private static void WriteMove(Utf8JsonWriter json, Move move)
    {
        json.WriteString("flow", move.Flow);
        json.WriteNumber("startMs", move.StartMs);
        json.WriteNumber("endMs", move.EndMs);
        TunnelJson.Write(json, move.Tunnels);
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
