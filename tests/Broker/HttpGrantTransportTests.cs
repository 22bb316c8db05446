using System.Net;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker.Tests;

/// <summary>No socket is opened: each silo behaves as its name says.</summary>
public sealed class HttpGrantTransportTests : HttpMessageHandler
{
    private readonly List<(string Silo, string? Authorization)> _asked = [];

    [Fact]
    public async Task It_turns_from_failing_silos_and_stays_with_one_that_answers()
    {
        var transport = Transport("frozen", "dead", "busy", "well");

        await Assert.ThrowsAsync<TimeoutException>(() => AskAsync(transport));
        await Assert.ThrowsAsync<HttpRequestException>(() => AskAsync(transport));
        await Assert.ThrowsAsync<HttpRequestException>(() => AskAsync(transport));

        Assert.Equal((7, 7), ((await AskAsync(transport)).Id, (await AskAsync(transport)).Id));
        Assert.Equal(["frozen", "dead", "busy", "well", "well"], _asked.Select(request => request.Silo));
        Assert.All(_asked, request => Assert.Equal("Bearer secret", request.Authorization));
    }

    [Fact]
    public async Task It_passes_a_pause_on_once_no_other_silo_is_left()
    {
        var transport = Transport("dead", "busy");
        await Assert.ThrowsAsync<HttpRequestException>(() => AskAsync(transport));

        var later = await Assert.ThrowsAsync<RetryLaterException>(() => AskAsync(transport));

        Assert.Equal(TimeSpan.FromSeconds(4), later.RetryAfter);
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var silo = request.RequestUri!.Host;
        _asked.Add((silo, request.Headers.Authorization?.ToString()));
        await Task.Delay(silo == "frozen" ? Timeout.Infinite : 0, cancellationToken);
        return silo switch
        {
            "dead" => throw new HttpRequestException("refused"),
            "busy" => new(HttpStatusCode.ServiceUnavailable) { Headers = { RetryAfter = new(TimeSpan.FromSeconds(4)) } },
            _ => new() { Content = new StringContent("""{"grants": [], "validForSeconds": 10, "dscp": 10, "id": 7}""") },
        };
    }

    private static Task<Grant> AskAsync(HttpGrantTransport transport) =>
        transport.AskAsync(new GrantRequest("a", []), TestContext.Current.CancellationToken);

    private HttpGrantTransport Transport(params string[] silos) =>
        new(new HttpClient(this), "s", "h") { Silos = [.. silos.Select(silo => new Uri($"http://{silo}"))], Token = "secret" };
}
