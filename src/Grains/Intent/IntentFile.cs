using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Intent;

/// <summary>What an operator has said, or some of it, as one YAML or JSON document. What it leaves out is null or empty.</summary>
public sealed record IntentFile(
    Network? Network, ImmutableArray<Service> Services, Policy? Policy, ImmutableArray<Drain> Drains, Pause? Pause)
{
    private static readonly string[] Parts = ["network", "services", "policy", "drains", "pause"];

    private static readonly JsonSerializerOptions Writing = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        NewLine = "\n",
    };

    public ImmutableArray<string> Warnings { get; private init; } = [];

    /// <summary>Tells such a document from a network's file.</summary>
    public static bool Is(string text) => DocumentFields.HasAny(text, Parts);

    /// <exception cref="InputException">With every fault that can be found without knowing what is stored.</exception>
    public static IntentFile Parse(string text, string source)
    {
        var (file, warnings) = DocumentFields.Read(text, source, "an intent", Read);
        return file with { Warnings = warnings };
    }

    /// <summary>It has no version and no time of export, so the same intent always gives the same text.</summary>
    public static string ToJson(IntentDocument intent)
    {
        var network = intent.NetworkFile is { } file ? JsonNode.Parse(file) : null;
        return JsonSerializer.Serialize(new { format = 1, intent.Pause, intent.Drains, intent.Policy, intent.Services, network }, Writing);
    }

    private static IntentFile Read(DocumentFields top)
    {
        top.Allow(["format", .. Parts]);
        var network = top.Network("network");
        return new(
            network,
            ReadServices(top),
            top.Map("policy", "the policy") is { } policy ? ReadPolicy(policy) : null,
            [.. top.Maps("drains", "a drain").Select(drain => ReadDrain(drain, network)).OfType<Drain>()],
            top.Map("pause", "the pause") is { } pause ? ReadPause(pause) : null);
    }

    private static ImmutableArray<Service> ReadServices(DocumentFields top)
    {
        var (names, sound) = (new HashSet<string>(), new List<Service>());
        foreach (var fields in top.Maps("services", "a service"))
        {
            fields.Allow(ServiceRules.Keys).Require("name", "class");
            var (name, trafficClass) = (fields.Text("name"), fields.Class("class"));
            var service = new Service(name ?? "-", trafficClass ?? default, fields.Number("weight") ?? 1)
            {
                Prefixes = fields.Texts("prefixes"),
            };
            var faults = ServiceRules.Faults(service).ToList();
            if (name is not null && !names.Add(name))
            {
                faults.Add($"the service {Printable.Quote(name)} is listed twice; keep one");
            }

            fields.Add(faults);
            if (faults is [] && trafficClass is not null)
            {
                sound.Add(service);
            }
        }

        top.Add(ServicePrefixes.Overlaps(sound));
        return [.. sound];
    }

    private static Policy ReadPolicy(DocumentFields fields)
    {
        var policy = PolicyRules.Read(fields.Allow(PolicyRules.Keys).Text, fields.Whole, fields.Number);
        fields.Add(PolicyRules.Faults(policy));
        return policy;
    }

    private static Drain? ReadDrain(DocumentFields fields, Network? network)
    {
        var (kind, name) = (fields.Allow("kind", "name").Require("kind", "name").Text("kind"), fields.Text("name"));
        if (kind is not (null or "link" or "switch"))
        {
            fields.Add($"kind is {Printable.Quote(kind)}; write link or switch");
        }

        if (kind is not ("link" or "switch") || name is null)
        {
            return null;
        }

        var drain = new Drain(kind == "link" ? DrainKind.Link : DrainKind.Switch, name);
        fields.Add(network is null ? [] : DrainRules.Faults(drain, network));
        return drain;
    }

    private static Pause ReadPause(DocumentFields fields)
    {
        fields.Allow("by", "since", "reason").Require("by", "since");
        var pause = new Pause(fields.Text("by") ?? "", fields.Time("since") ?? default, fields.Text("reason"));
        fields.Add(PauseRules.Faults(pause));
        return pause;
    }
}
