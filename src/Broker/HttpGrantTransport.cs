using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>Reaches the broker through the HTTP API of any silo. It stays with one silo until that fails, then turns to the next.</summary>
/// <param name="http">Its base address is used when no <see cref="Silos"/> are given.</param>
public sealed class HttpGrantTransport(HttpClient http, string service, string host) : IGrantTransport
{
    private readonly Uri _route = new(
        $"api/v1/services/{Uri.EscapeDataString(service)}/hosts/{Uri.EscapeDataString(host)}/grants", UriKind.Relative);

    private int _turn;
    private int _failuresInARow;

    /// <summary>The silos' URLs, in the order in which they are tried.</summary>
    public IReadOnlyList<Uri> Silos { get; init; } = [];

    /// <summary>The bearer token of the service's hosts.</summary>
    public string? Token { get; set; }

    /// <summary>How long a silo may take to answer, beyond the time that the request asks it to wait.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(2);

    public async Task<Grant> AskAsync(GrantRequest request, CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(Patience + TimeSpan.FromSeconds(request.WaitSeconds > 0 ? Math.Min(request.WaitSeconds, 3600) : 0));
        var url = Silos.Count == 0 ? _route : new Uri(Silos[_turn], _route);
        try
        {
            var grant = await PostAsync(url, request, limit.Token).ConfigureAwait(false);
            _failuresInARow = 0;

            // While a cluster goes into or out of shadow mode, another silo may be live.
            _turn = grant.Shadow ? (_turn + 1) % Math.Max(1, Silos.Count) : _turn;
            return grant;
        }
        catch (Exception failure) when (failure is not RefusedException && !cancellationToken.IsCancellationRequested)
        {
            _turn = (_turn + 1) % Math.Max(1, Silos.Count);
            _failuresInARow++;
            if (limit.IsCancellationRequested)
            {
                throw new TimeoutException($"{url} did not answer in time.", failure);
            }

            throw;
        }
    }

    private async Task<Grant> PostAsync(Uri url, GrantRequest request, CancellationToken cancellationToken)
    {
        using var message = new HttpRequestMessage(HttpMethod.Post, url);
        message.Content = JsonContent.Create(request, GrantJson.Default.GrantRequest);
        message.Headers.Authorization = Token is null ? null : new("Bearer", Token);
        using var response = await http.SendAsync(message, cancellationToken).ConfigureAwait(false);
        if (response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.NotFound
            && response.Content.Headers.ContentType?.MediaType == "application/problem+json")
        {
            var problem = await response.Content.ReadFromJsonAsync(GrantJson.Default.Problem, cancellationToken).ConfigureAwait(false);
            throw new RefusedException(
                response.StatusCode == HttpStatusCode.NotFound ? Refusal.NotFound : Refusal.Invalid,
                problem?.Faults ?? [$"{_route} answered {(int)response.StatusCode}."]);
        }

        // A silo that is unavailable speaks for itself alone, so the others are tried before any pause.
        var hasUntriedSilo = response.StatusCode == HttpStatusCode.ServiceUnavailable && _failuresInARow + 1 < Silos.Count;
        if (!response.IsSuccessStatusCode && !hasUntriedSilo && response.Headers.RetryAfter is { } pause)
        {
            throw new RetryLaterException(response.StatusCode, pause.Delta ?? (pause.Date - response.Headers.Date) ?? TimeSpan.Zero);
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
[JsonSerializable(typeof(ServiceSites))]
[JsonSerializable(typeof(Problem))]
internal sealed partial class GrantJson : JsonSerializerContext;
