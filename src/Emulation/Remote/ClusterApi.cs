using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Remote;

/// <summary>The HTTP API of a cluster, through whichever of its silos answers.</summary>
/// <param name="warn">Hears the first failure of a request that is tried again.</param>
public sealed class ClusterApi(HttpClient http, IReadOnlyList<Uri> silos, string? token, Action<string>? warn = null)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private volatile int _turn;

    public IGrantTransport Connect(string service, string host) =>
        new HttpGrantTransport(http, service, host) { Silos = silos, Token = token };

    /// <summary>Tries until a silo answers.</summary>
    /// <returns>Null for 404.</returns>
    /// <exception cref="InvalidDataException">The cluster refused the request or its token.</exception>
    public Task<JsonElement?> GetAsync(string route, CancellationToken cancellationToken) =>
        InsistAsync(HttpMethod.Get, route, null, cancellationToken);

    /// <summary>Tries until a silo answers.</summary>
    /// <exception cref="InvalidDataException">The cluster refused the request or its token.</exception>
    public Task PutAsync(string route, string json, CancellationToken cancellationToken) =>
        InsistAsync(HttpMethod.Put, route, json, cancellationToken);

    /// <summary>Services that the cluster already has are left as they are.</summary>
    public async Task AddServicesAsync(IEnumerable<Service> services, CancellationToken cancellationToken)
    {
        foreach (var service in services)
        {
            var route = $"services/{Uri.EscapeDataString(service.Name)}";
            if (await GetAsync(route, cancellationToken) is null)
            {
                var json = JsonSerializer.Serialize(new { @class = service.Class.Name(), weight = service.Weight });
                await PutAsync(route, json, cancellationToken);
            }
        }
    }

    /// <summary>One request to one silo.</summary>
    /// <returns>Null for an answer without a body, and for a GET that found nothing.</returns>
    /// <exception cref="InvalidDataException">The cluster refused the request or its token.</exception>
    /// <exception cref="HttpRequestException">It gave no answer, so a change may or may not have been made.</exception>
    public async Task<JsonElement?> SendAsync(Uri silo, HttpMethod method, string route, string? json, CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(Patience);
        using var request = new HttpRequestMessage(method, new Uri(silo, $"api/v1/{route}"));
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        try
        {
            using var response = await http.SendAsync(request, limit.Token);
            if (response.StatusCode == HttpStatusCode.NoContent
                || (response.StatusCode == HttpStatusCode.NotFound && method == HttpMethod.Get))
            {
                return null;
            }

            if ((int)response.StatusCode is >= 400 and < 500 and not 429)
            {
                var answer = await response.Content.ReadAsStringAsync(limit.Token);
                throw new InvalidDataException($"{method} {request.RequestUri} was refused with {(int)response.StatusCode}: {answer}");
            }

            return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>(limit.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new HttpRequestException($"No answer came in {Patience.TotalSeconds} s.");
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"{request.RequestUri} did not answer in JSON. Give the address of a silo's HTTP API.");
        }
    }

    private async Task<JsonElement?> InsistAsync(HttpMethod method, string route, string? json, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            var turn = _turn;
            try
            {
                return await SendAsync(silos[turn], method, route, json, cancellationToken);
            }
            catch (HttpRequestException failure)
            {
                _turn = (turn + 1) % silos.Count;
                if (attempt == silos.Count)
                {
                    warn?.Invoke($"No silo answers, and they are tried again. {silos[turn]}: {failure.GetBaseException().Message}");
                }
            }

            await Task.Delay(Pause, cancellationToken);
        }
    }
}
