using System.Net;
using SwanOrleans.Agent;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Contracts;
using SwanOrleans.Lab;
using SwanOrleans.OpenFlow;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Security;

public sealed class AgentAccessTests
{
    [Fact]
    public async Task A_hosts_token_reads_the_sites_which_are_sent_again_only_when_they_or_the_mark_change()
    {
        await using var server = await StartAsync(new() { Security = new() { AdminToken = Admin } });
        await server.FurnishAsync();
        var (_, token) = await server.MakeTokenAsync("host", "mine");
        using var http = AgentHttp.CreateClient(authorities: null);
        var controller = new ControllerClient(http, [new Uri(server.Server.Urls.First())], "h", _ => token);

        var first = await controller.ReadSitesAsync("mine", Cancellation);
        Assert.Equal(10, first.Dscp);
        Assert.Equal([("a", "10.1.0.0/16"), ("b", "10.2.0.0/16")], first.Sites.Select(site => (site.Name, site.Prefixes.Single())));
        Assert.Same(first, await controller.ReadSitesAsync("mine", Cancellation));

        await server.ReadAsync(Admin, "PUT", "services/mine", """{"class": "background"}""");
        Assert.Equal(8, (await controller.ReadSitesAsync("mine", Cancellation)).Dscp);
        await server.ReadAsync(Admin, "PUT", "network", "sites: [{name: a, prefixes: [10.7.0.0/24]}]\nlinks: []");
        Assert.Equal("10.7.0.0/24", (await controller.ReadSitesAsync("mine", Cancellation)).Sites.Single().Prefixes.Single());

        var refusal = await Assert.ThrowsAsync<RefusedException>(() => controller.ReadSitesAsync("other", Cancellation));
        Assert.Equal(Refusal.Denied, refusal.Reason);
        Assert.Equal(HttpStatusCode.NotFound, await server.StatusAsync(Admin, "GET", "services/none/sites"));
    }

    [Fact]
    public async Task A_dry_run_uses_each_services_token_and_the_given_authority()
    {
        Assert.SkipWhen(Programs.Find("tc") is null, "Needs iproute2 on the PATH.");
        using var authority = new Authority();
        using var tokens = new ScratchFolder();
        var tls = authority.Issue(PeerNames.Silo);
        await using var server = await StartAsync(
            new() { Urls = ["https://127.0.0.1:0"], Security = new() { AdminToken = Admin, HttpTls = new(tls, TimeProvider.System) } },
            authority);
        await server.FurnishAsync();
        tokens.Write("mine", $"{(await server.MakeTokenAsync("host", "mine")).Token}\n");
        var trust = $"--ca {tls}/ca.crt";

        Assert.Contains("The token of service 'other' cannot be read", (await RunAsync($"--site a {trust}")).Error);
        tokens.Write("other", (await server.MakeTokenAsync("host", "other")).Token);
        Assert.Contains("certificate", (await RunAsync("--site a")).Error);
        Assert.Contains("no site 'c'. It has a, b.", (await RunAsync($"--site c {trust}")).Error);
        Assert.Contains("lanes1 { 10.2.0.0/16 : 5357:2 }", (await RunAsync($"--site a {trust}")).Out);

        Task<Outcome> RunAsync(string more) => Swan.RunAsync([
            "agent", "--dry-run", "--controller", server.Server.Urls.First(), "--interface", "lo", "--tokens", tokens.Path,
            "--service", "mine=port:1", "--service", "other=port:2", .. more.Split(' ')]);
    }
}
