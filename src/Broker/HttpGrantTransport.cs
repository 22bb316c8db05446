using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>Reaches the broker through the HTTP API of any silo.</summary>
/// <param name="http">A client whose base address is the silo's.</param>
public sealed class HttpGrantTransport(HttpClient http, string service, string host) : IGrantTransport
{
    private readonly Uri _route = new(
        $"api/v1/services/{Uri.EscapeDataString(service)}/hosts/{Uri.EscapeDataString(host)}/grants", UriKind.Relative);

    public async Task<Grant> AskAsync(GrantRequest request, CancellationToken cancellationToken)
    {
        using var response = await http.PostAsJsonAsync(_route, request, GrantJson.Default.GrantRequest, cancellationToken)
            .ConfigureAwait(false);
        if (response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.NotFound
            && response.Content.Headers.ContentType?.MediaType == "application/problem+json")
        {
            var problem = await response.Content.ReadFromJsonAsync(GrantJson.Default.Problem, cancellationToken).ConfigureAwait(false);
            throw new RefusedException(
                response.StatusCode == HttpStatusCode.NotFound ? Refusal.NotFound : Refusal.Invalid,
                problem?.Faults ?? [$"{_route} answered {(int)response.StatusCode}."]);
        }

        response.EnsureSuccessStatusCode();
        return await response.Content.ReadFromJsonAsync(GrantJson.Default.Grant, cancellationToken).ConfigureAwait(false)
            ?? throw new JsonException("The answer holds no grant.");
    }
}

internal sealed record Problem(ImmutableArray<string>? Faults);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(GrantRequest))]
[JsonSerializable(typeof(Grant))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class GrantJson : JsonSerializerContext;
