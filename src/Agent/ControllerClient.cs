using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent;

/// <summary>Reaches the controller through the HTTP API of any of its silos.</summary>
/// <param name="tokenOf">A service's token. It is called again at each reading of the sites, so a token can be replaced.</param>
public sealed class ControllerClient(HttpClient http, IReadOnlyList<Uri> silos, string host, Func<string, string?> tokenOf)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, HttpGrantTransport> _transports = [];
    private readonly ConcurrentDictionary<string, (EntityTagHeaderValue? Tag, ServiceSites Sites)> _known = [];
    private int _turn;

    /// <exception cref="RefusedException">The service is unknown, there is no network, or the token is not good for it.</exception>
    /// <exception cref="HttpRequestException">No silo gave an answer.</exception>
    public async Task<ServiceSites> ReadSitesAsync(string service, CancellationToken cancellationToken)
    {
        var token = TransportOf(service).Token = tokenOf(service);
        for (var tried = 1; ; tried++)
        {
            var url = new Uri(silos[_turn], $"api/v1/services/{Uri.EscapeDataString(service)}/sites");
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            limit.CancelAfter(Patience);
            try
            {
                return await GetAsync(url, service, token, limit.Token).ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is not RefusedException && !cancellationToken.IsCancellationRequested)
            {
                _turn = (_turn + 1) % silos.Count;
                if (tried == silos.Count)
                {
                    var cause = limit.IsCancellationRequested ? "no answer in time" : failure.GetBaseException().Message;
                    throw new HttpRequestException($"{url.GetLeftPart(UriPartial.Authority)}: {cause}", failure);
                }
            }
        }
    }

    internal HttpGrantTransport TransportOf(string service) =>
        _transports.GetOrAdd(service, _ => new HttpGrantTransport(http, service, host) { Silos = silos });

    private async Task<ServiceSites> GetAsync(Uri url, string service, string? token, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        var known = _known.GetValueOrDefault(service);
        if (known.Tag is not null)
        {
            request.Headers.IfNoneMatch.Add(known.Tag);
        }

        using var response = await http.SendAsync(request, cancellationToken).ConfigureAwait(false);
        switch (response.StatusCode)
        {
            case HttpStatusCode.NotModified when known.Tag is not null:
                return known.Sites;
            case HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or HttpStatusCode.NotFound
                when response.Content.Headers.ContentType?.MediaType == "application/problem+json":
                var problem = await response.Content.ReadFromJsonAsync(GrantJson.Default.Problem, cancellationToken).ConfigureAwait(false);
                throw new RefusedException(
                    response.StatusCode == HttpStatusCode.NotFound ? Refusal.NotFound : Refusal.Denied,
                    [$"The controller refuses service '{service}'.", .. problem?.Faults ?? [$"It has no route {url.AbsolutePath}."]]);
        }

        var sites = await response.EnsureSuccessStatusCode().Content
            .ReadFromJsonAsync(GrantJson.Default.ServiceSites, cancellationToken).ConfigureAwait(false);
        _known[service] = (response.Headers.ETag, sites is { Sites.IsDefault: false } ? sites : throw new JsonException("no sites came"));
        return sites;
    }
}
