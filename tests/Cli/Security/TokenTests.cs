using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using static System.Net.HttpStatusCode;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Security;

public sealed partial class TokenTests
{
    [Fact]
    public async Task Every_route_declares_a_role_and_admits_no_other()
    {
        await using var server = await StartAsync(new() { Security = new() { AdminToken = Admin } });
        var (viewer, host) = ((await server.MakeTokenAsync("viewer")).Token, (await server.MakeTokenAsync("host", "mine")).Token);
        var routes = server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>().SelectMany(
            route => route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"],
            (route, method) => (Method: method, Path: Parameter().Replace(route.RoutePattern.RawText!, "mine"))).ToList();

        Assert.Contains(("POST", "/api/v1/services/mine/hosts/mine/grants"), routes);
        foreach (var (method, path) in routes)
        {
            var isOpen = path is "/" or "/healthz" or "/readyz";
            var isForHosts = path.EndsWith("/grants", StringComparison.Ordinal) || path == "/api/v1/services/mine/sites";
            var isForViewers = method == "GET" && !path.Contains("/tokens", StringComparison.Ordinal);
            Assert.Equal(
                (method, path, isOpen, isOpen, isOpen || isForHosts, isForViewers, true),
                (method, path, await Admits(null), await Admits("wrong"), await Admits(host), await Admits(viewer), await Admits(Admin)));

            async Task<bool> Admits(string? token) => await server.StatusAsync(token, method, path) is not (Unauthorized or Forbidden);
        }

        Assert.Equal(Forbidden, await server.StatusAsync(host, "POST", "services/other/hosts/mine/grants", Demand));
        Assert.Equal(Forbidden, await server.StatusAsync(host, "GET", "services/other/sites"));
        Assert.Equal(NotFound, await server.StatusAsync(viewer, "GET", "nothing"));
        using var refused = await server.SendAsync(null, "GET", "status");
        Assert.Equal("application/problem+json", refused.Content.Headers.ContentType?.MediaType);
        Assert.Equal("Bearer", refused.Headers.WwwAuthenticate.Single().Scheme);
    }

    [Fact]
    public async Task Revoking_a_token_ends_its_open_request()
    {
        await using var server = await StartAsync(
            new() { Security = new() { AdminToken = Admin }, Control = new() { GrantLifetime = TimeSpan.FromMinutes(10) } });
        await server.FurnishAsync();
        var (id, token) = await server.MakeTokenAsync("host", "mine");
        var grant = (await server.ReadAsync(token, "POST", "services/mine/hosts/h/grants", Demand)).GetProperty("id");

        var open = server.StatusAsync(
            token, "POST", "services/mine/hosts/h/grants", $$"""{{Demand[..^1]}}, "waitSeconds": 200, "acknowledge": {{grant}}}""");
        await Eventually.TrueAsync(() => server.Logged().Split("Executing endpoint 'HTTP: POST /api/v1/services").Length > 2);
        Assert.Equal(NoContent, await server.StatusAsync(Admin, "DELETE", $"tokens/{id}"));

        Assert.Equal(Unauthorized, await open);
        Assert.Equal(NotFound, await server.StatusAsync(Admin, "DELETE", $"tokens/{id}"));
        Assert.DoesNotContain(token, server.Logged(), StringComparison.Ordinal);
        Assert.DoesNotContain(Admin, server.Logged(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Tokens_are_kept_hashed_and_keep_a_server_closed_that_restarts_without_its_first()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("token", $"{Admin}\n");
        string token;
        await using (var server = await StartAsync(new() { DataFolder = folder.Path, Security = new() { AdminTokenFile = file } }))
        {
            token = (await server.MakeTokenAsync("viewer")).Token;
            var listed = Assert.Single((await server.ReadAsync(Admin, "GET", "tokens")).EnumerateArray());
            Assert.Equal(["id", "name", "role", "service", "created"], listed.EnumerateObject().Select(member => member.Name));

            folder.Write("token", "another");
            await Eventually.TrueAsync(async () => await server.StatusAsync(Admin, "GET", "tokens") == Unauthorized);
            Assert.Equal(OK, await server.StatusAsync("another", "GET", "tokens"));
        }

        var stored = string.Concat(Directory.GetFiles(folder.Path, "swan.db*").Select(File.ReadAllText));
        Assert.Contains("a viewer", stored, StringComparison.Ordinal);
        Assert.DoesNotContain(token, stored, StringComparison.Ordinal);
        await using var again = await StartAsync(new() { DataFolder = folder.Path });
        Assert.Equal(OK, await again.StatusAsync(token, "GET", "services"));
        Assert.Equal(Unauthorized, await again.StatusAsync(null, "GET", "services"));
    }

    [Fact]
    public async Task What_is_past_a_limit_or_malformed_is_refused()
    {
        await using var server = await StartAsync(new()
        {
            Security = new() { AdminToken = Admin, Limits = new() { BodyKilobytes = 1, NetworkKilobytes = 4, Tokens = 1 } },
            Control = new() { MostServices = 2, MostHosts = 1, GrantLifetime = TimeSpan.FromMinutes(10) },
        });
        await server.FurnishAsync();
        var padding = new string(' ', 2000);

        Assert.Equal(RequestEntityTooLarge, await server.StatusAsync(Admin, "PUT", "policy", "{}" + padding));
        Assert.Equal(RequestEntityTooLarge, (await server.SendAsync(Admin, "PUT", "policy", "{}" + padding, chunked: true)).StatusCode);
        Assert.Equal(OK, await server.StatusAsync(Admin, "PUT", "network", Live.LiveSystem.OneLink + padding));
        Assert.Equal(RequestEntityTooLarge, await server.StatusAsync(Admin, "PUT", "network", padding + padding + padding));
        Assert.Equal(OK, await server.StatusAsync(Admin, "POST", "services/mine/hosts/first/grants", Demand));
        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "POST", "services/mine/hosts/second/grants", Demand));
        Assert.Equal(OK, await server.StatusAsync(Admin, "POST", "services/mine/hosts/first/grants", Demand));
        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "PUT", "services/third", """{"class": "elastic"}"""));
        Assert.Equal(OK, await server.StatusAsync(Admin, "PUT", "services/mine", """{"class": "background"}"""));
        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "POST", "tokens", """{"name": "n", "role": "host"}"""));
        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "POST", "tokens", """{"name": "n", "role": "root"}"""));
        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "POST", "tokens", """{"name": "n", "role": "admin", "service": "s"}"""));
        await server.MakeTokenAsync("viewer");
        Assert.Equal(BadRequest, await server.StatusAsync(Admin, "POST", "tokens", """{"name": "n", "role": "viewer"}"""));
    }

    [Fact]
    public async Task Neither_a_stranger_nor_a_token_that_asks_too_often_shuts_out_another()
    {
        await using var server = await StartAsync(
            new() { Security = new() { AdminToken = Admin, Limits = new() { RequestsPerSecond = 3 } } });
        var (_, token) = await server.MakeTokenAsync("viewer");

        var strangers = await Task.WhenAll(Enumerable.Range(0, 30).Select(n => server.StatusAsync($"swan_{n}", "GET", "services")));
        await Eventually.TrueAsync(async () => await server.StatusAsync(token, "GET", "services") == TooManyRequests);

        Assert.All(strangers, status => Assert.Equal(Unauthorized, status));
        Assert.Equal(OK, await server.StatusAsync(Admin, "GET", "services"));
        Assert.DoesNotContain("token", server.Logged(LogLevel.Warning), StringComparison.OrdinalIgnoreCase);
        await Eventually.TrueAsync(async () => await server.StatusAsync(token, "GET", "services") == OK);
    }

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Parameter();
}
