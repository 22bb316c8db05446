using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using SwanOrleans.Cli.Tests.Live;

namespace SwanOrleans.Cli.Tests.Api;

public sealed partial class OpenApiTests
{
    private const string Admin = "the-first-token-of-this-test";

    private const string Network = """
        sites:
          - {name: a, latitude: 50, longitude: 4, rules: 500}
          - {name: m, split: ranges}
          - {name: b, switches: 2}
        links: [{from: a, to: m, capacity: 1000}, {from: m, to: b, capacity: 1000}, {from: a, to: b, capacity: 1000}]
        riskGroups: [{name: duct, members: [a>m]}]
        """;

    private const string Demands = "service,source,destination,class,rate\nweb,a,b,interactive,100\ncopy,a,b,background,5000";

    /// <summary>Every operation that changes something, in an order in which each succeeds. The last three replace the network.</summary>
    private static readonly string[] Changes =
    [
        "requestGrant", "setService", "createToken", "revokeToken", "drainLink", "undrainLink", "drainSwitch", "undrainSwitch", "cutLink",
        "mendLink", "surgeService", "endSurge", "pause", "resume", "removeService", "setPolicy", "setNetwork", "applyIntent",
        "importIntent",
    ];

    private readonly Dictionary<string, string> _names =
        new() { ["service"] = "copy", ["host"] = "h", ["link"] = "a>m", ["switch"] = "m", ["id"] = "none" };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_document_is_valid_and_the_server_does_all_that_it_says()
    {
        await using var system = await LiveSystem.StartAsync(Network, Demands, adminToken: Admin, policy: new() { Bursts = 1 });
        system.Http.DefaultRequestHeaders.Authorization = new("Bearer", Admin);
        await system.AfterRoundsAsync(3);
        var text = await system.Http.GetStringAsync("openapi/v1.json", Cancellation);
        var document = new ApiDocument(JsonNode.Parse(text)!);

        Assert.Empty(OpenApiDocument.Parse(text, "json").Diagnostic!.Errors);
        Assert.All(document.References, reference => Assert.NotNull(document.Find(reference)));
        Assert.Equal(RoutesOf(system).Order(), document.Operations.Select(one => $"{one.Method} {one.Path}").Order());
        Assert.Equal(Changes.Order(), document.Operations.Where(one => one.Method != "GET").Select(one => one.Name).Order());

        foreach (var (name, method, path, operation) in document.Operations.OrderBy(one => Array.IndexOf(Changes, one.Name)))
        {
            var body = document.Resolve(operation["requestBody"])?["content"]!["application/json"];
            var route = Parameter().Replace(path, match => Uri.EscapeDataString(_names[match.Groups[1].Value]));
            if (body is not null)
            {
                Assert.Empty(document.Faults(body["schema"]!, body["example"]));
                AssertKeys(document.Resolve(body["schema"])!, await CallAsync(route, "[]", 400));
            }

            if (operation["security"] is null)
            {
                await CallAsync(route, null, 401, token: "wrong");
            }

            if (route != path && operation["responses"]!["404"] is not null)
            {
                await CallAsync(Parameter().Replace(path, "unknown"), body?["example"]!.ToJsonString(), 404);
            }

            var answer = await CallAsync(name == "explain" ? $"{route}?upgrades=1" : route, body?["example"]!.ToJsonString(), 200);
            _names["id"] = name == "createToken" ? (string)answer!["id"]! : _names["id"];

            async Task<JsonNode?> CallAsync(string url, string? content, int expected, string token = Admin)
            {
                using var request = new HttpRequestMessage(new(method), url) { Headers = { Authorization = new("Bearer", token) } };
                request.Content = content is null ? null : new StringContent(content);
                using var response = await system.Http.SendAsync(request, Cancellation);
                Assert.Equal((name, expected), (name, response.IsSuccessStatusCode ? 200 : (int)response.StatusCode));
                return await AssertDocumentedAsync(document, name, operation, response);
            }
        }
    }

    private static IEnumerable<string> RoutesOf(LiveSystem system) =>
        from route in system.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
        where !route.RoutePattern.RawText!.StartsWith("/openapi", StringComparison.Ordinal)
        from method in route.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods
        select $"{method} {route.RoutePattern.RawText}";

    private static async Task<JsonNode?> AssertDocumentedAsync(
        ApiDocument document, string name, JsonNode operation, HttpResponseMessage response)
    {
        var said = document.Resolve(operation["responses"]![$"{(int)response.StatusCode}"]);
        var type = response.Content.Headers.ContentType?.MediaType;
        Assert.True(said is not null && (type is null || said["content"]?[type] is not null), $"{name}: {response.StatusCode}, {type}");
        Assert.Equal((name, said["headers"]?["ETag"] is not null), (name, response.Headers.ETag is not null));
        if (type?.EndsWith("json", StringComparison.Ordinal) != true)
        {
            return null;
        }

        var answer = JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation));
        Assert.Empty(document.Faults(said["content"]![type]!["schema"]!, answer).Select(fault => $"{name} {fault}"));
        return answer;
    }

    /// <summary>The refusal of a body that is no object lists the keys that the server takes, unless the body is a file.</summary>
    private static void AssertKeys(JsonNode schema, JsonNode? refusal)
    {
        if (schema["properties"]!["format"] is null)
        {
            var taken = Keys().Match((string)refusal!["faults"]![0]!).Groups[1].Value.Split(", ");
            Assert.Equal(taken.Order(), schema["properties"]!.AsObject().Select(property => property.Key).Order());
        }
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"with the keys (.+)\.$")]
    private static partial Regex Keys();
}
