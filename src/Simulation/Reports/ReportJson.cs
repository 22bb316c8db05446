using System.Text.Json;
using System.Text.Json.Nodes;

namespace SwanOrleans.Simulation.Reports;

/// <summary>A report as JSON. It escapes what HTML would take for markup, so the page can hold it as it is.</summary>
public static class ReportJson
{
    public static string Write(Report report) => new JsonObject
    {
        ["format"] = 1,
        ["title"] = report.Title,
        ["answer"] = report.Answer,
        ["methods"] = Object(
            report.Methods, method => method.Key, method => Object(method.Figures, figure => figure.Key, figure => Number(figure.Value))),
        ["map"] = report.Map is { } map ? Write(map) : null,
        ["studies"] = Array(report.Studies, Write),
        ["notes"] = Array(report.Notes, note => note),
    }.ToJsonString();

    private static JsonObject Write(Study study) => new()
    {
        ["key"] = study.Key,
        ["title"] = study.Title,
        ["finding"] = study.Finding,
        ["headlines"] = JsonSerializer.SerializeToNode(study.Headlines, JsonSerializerOptions.Web),
        ["figures"] = Array(study.Figures, figure => new JsonObject
        {
            ["key"] = figure.Key,
            ["title"] = figure.Title,
            ["kind"] = figure.Kind.ToString().ToLowerInvariant(),
            ["x"] = JsonSerializer.SerializeToNode(figure.X, JsonSerializerOptions.Web),
            ["y"] = JsonSerializer.SerializeToNode(figure.Y, JsonSerializerOptions.Web),
            ["series"] = Array(figure.Series, series => new JsonObject
            {
                ["name"] = series.Name,
                ["points"] = Array(series.Finite, point => new JsonArray(point.X, point.Y)),
            }),
        }),
    };

    private static JsonObject Write(NetworkMap map)
    {
        var network = map.Network;
        var links = network.Wires.AggregateBy(
            wire => (From: network.SiteOf(wire.From).Name, To: network.SiteOf(wire.To).Name), 0.0, (sum, wire) => sum + wire.CapacityMbps);
        return new()
        {
            ["caption"] = map.Caption,
            ["layers"] = Array(map.Layers, layer => layer.Name),
            ["sites"] = Array(network.Sites, site => new JsonObject
            {
                ["name"] = site.Name,
                ["latitude"] = site.Location?.Latitude,
                ["longitude"] = site.Location?.Longitude,
            }),
            ["links"] = Array(links, link => new JsonObject
            {
                ["from"] = link.Key.From,
                ["to"] = link.Key.To,
                ["capacityMbps"] = link.Value,
                ["loadsMbps"] = Array(map.Layers, layer => layer.LoadsMbps.GetValueOrDefault(link.Key)),
            }),
        };
    }

    private static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    private static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    private static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> keyOf, Func<T, JsonNode?> write) =>
        new(items.Select(item => KeyValuePair.Create(keyOf(item), write(item))));
}
