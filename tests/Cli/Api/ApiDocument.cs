using System.Text.Json.Nodes;
using Json.Schema;

namespace SwanOrleans.Cli.Tests.Api;

/// <summary>An OpenAPI document, read as a client's generator would.</summary>
internal sealed class ApiDocument(JsonNode root)
{
    public IEnumerable<(string Name, string Method, string Path, JsonNode Node)> Operations =>
        from path in root["paths"]!.AsObject()
        from operation in path.Value!.AsObject()
        select ((string)operation.Value["operationId"]!, operation.Key.ToUpperInvariant(), path.Key, operation.Value);

    public IEnumerable<string> References => Objects(root).Select(node => (string?)node["$ref"]).OfType<string>();

    public JsonNode? Find(string reference) => reference.Split('/').Skip(1).Aggregate((JsonNode?)root, (node, key) => node?[key]);

    public JsonNode? Resolve(JsonNode? node) => node?["$ref"] is { } reference ? Find((string)reference!) : node;

    /// <summary>Stricter than the document, which lets an answer gain keys: here a key that it does not list is a fault.</summary>
    public IEnumerable<string> Faults(JsonNode schema, JsonNode? value)
    {
        var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = Find("#/components/schemas")!.DeepClone() };
        Objects(whole).Where(node => node["properties"] is JsonObject).ToList().ForEach(node => node["additionalProperties"] = false);
        var result = JsonSchema.FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal))
            .Evaluate(value, new() { OutputFormat = OutputFormat.List });
        return result.IsValid
            ? []
            : result.Details.Where(detail => detail.HasErrors)
                .Select(detail => $"{detail.InstanceLocation}: {string.Join(' ', detail.Errors!.Values)}").DefaultIfEmpty("invalid");
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Objects(member.Value)).Prepend(members),
        JsonArray items => items.SelectMany(Objects),
        _ => [],
    };
}
