using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Core.Internal;
using SwanOrleans.Broker;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Contracts;
using SwanOrleans.OpenFlow;
using SwanOrleans.Rig;
using SwanOrleans.Silo;
using SwanOrleans.Silo.Storage;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Security;

public sealed class OrleansClientTests
{
    [Fact]
    public async Task A_client_can_ask_for_its_own_grants_and_do_nothing_else()
    {
        using var authority = new Authority();
        await using var server = await StartAsync(Secured(authority));
        await server.FurnishAsync();
        var ((id, host), (_, viewer)) = (await server.MakeTokenAsync("host", "mine"), await server.MakeTokenAsync("viewer"));
        using var outside = await ConnectAsync(server, authority.Tls("a host"));
        var client = outside.Services.GetRequiredService<IClusterClient>();

        Assert.Equal("b", (await Ask("mine", host)).Grants.Single().Destination);
        await DeniedAsync(() => Ask("other", host));
        await DeniedAsync(() => Ask("mine", viewer));
        await DeniedAsync(() => Ask("mine", null));

        RequestContext.Set(CallToken.Entry, Admin);
        RequestContext.Set("swan.silo", new string('0', 32));
        await DeniedAsync(() => client.GetGrain<IControllerGrain>(0).PlanFile());
        await DeniedAsync(() => client.GetGrain<IIntentGrain>(0).RemoveService("other"));
        await DeniedAsync(() => client.GetGrain<IServiceBrokerGrain>(new BrokerId("mine", "a").Key()).Grant("h", new("a", [])));
        await DeniedAsync(() => client.GetGrain<IManagementGrain>(0).GetHosts());
        var idle = client.GetGrain<INetworkAgentGrain>("nowhere");
        await DeniedAsync(() => idle.Cast<IGrainManagementExtension>().DeactivateOnIdle().AsTask());
        Assert.Matches("Lifecycle start canceled .* may only ask for grants", server.Logged(LogLevel.Warning));

        await server.SendAsync(Admin, "DELETE", $"tokens/{id}");
        await Eventually.TrueAsync(async () => await server.StatusAsync(host, "GET", "status") == HttpStatusCode.Unauthorized);
        await DeniedAsync(() => Ask("mine", host));
        Assert.All([host, viewer, Admin], token => Assert.DoesNotContain(token, server.Logged(), StringComparison.Ordinal));

        Task<Grant> Ask(string service, string? token) =>
            new OrleansGrantTransport(client, service, "h", token).AskAsync(new("a", [new("b", 10)]), Cancellation);
    }

    [Fact]
    public async Task The_silo_port_takes_only_a_silos_certificate_and_the_gateway_only_the_authoritys()
    {
        using Authority authority = new(), foreign = new();
        await using var server = await StartAsync(Secured(authority));
        var silo = server.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.Endpoint;

        Assert.True(await IsGreetedAsync(silo, authority.Tls(PeerNames.Silo)));
        Assert.False(await IsGreetedAsync(silo, authority.Tls("a host")));
        Assert.False(await IsGreetedAsync(silo, foreign.Tls(PeerNames.Silo, trusting: authority)));
        await Assert.ThrowsAnyAsync<OrleansException>(() => ConnectAsync(server, foreign.Tls("a host", trusting: authority)));
        Assert.DoesNotContain("may only ask", server.Logged(), StringComparison.Ordinal);
        Assert.DoesNotContain("Authentication failed", server.Logged(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Two_silos_under_TLS_share_their_tokens_a_revocation_tags_and_changes()
    {
        Assert.SkipWhen(Azurite.Absence is not null, Azurite.Absence ?? "");
        using var authority = new Authority();
        await using var azurite = await Azurite.StartAsync(cancellationToken: Cancellation);
        var (storage, failover) = (new StorageAccount(azurite.ConnectionString), Outages.PatientFailover);
        await using var one = await StartAsync(Secured(authority) with { Name = "one", Storage = storage, Failover = failover });
        await using var two = await StartAsync(Secured(authority) with { Name = "two", Storage = storage, Failover = failover });
        await two.FurnishAsync();

        var made = await Task.WhenAll(one.MakeTokenAsync("viewer"), two.MakeTokenAsync("viewer"), one.MakeTokenAsync("viewer"));
        await Eventually.TrueAsync(async () => await two.StatusAsync(made[0].Token, "GET", "services/mine") == HttpStatusCode.OK);
        await Eventually.TrueAsync(async () => await one.StatusAsync(made[1].Token, "GET", "services/mine") == HttpStatusCode.OK);
        await one.SendAsync(Admin, "DELETE", $"tokens/{made[0].Id}");

        await Eventually.TrueAsync(async () => await two.StatusAsync(made[0].Token, "GET", "services") == HttpStatusCode.Unauthorized);
        Assert.Equal(2, (await two.ReadAsync(Admin, "GET", "tokens")).GetArrayLength());

        var read = ("If-Match", $"{(await one.SendAsync(Admin, "GET", "services/mine")).Headers.ETag}");
        var edits = await Task.WhenAll(new[] { one, two }.Select((silo, index) =>
            silo.SendAsync(Admin, "PUT", "services/mine", $$"""{"class": "elastic", "weight": {{index + 2}}}""", header: read)));
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.PreconditionFailed], edits.Select(edit => edit.StatusCode).Order());
        await Assert.AllAsync([one, two], silo => Eventually.TrueAsync(async () =>
            (await silo.ReadAsync(Admin, "GET", "events?kind=change&service=mine")).GetArrayLength() == 2));

        var key = azurite.ConnectionString.Split("AccountKey=")[1].Split(';')[0];
        Assert.DoesNotContain(key, one.Logged() + two.Logged(), StringComparison.Ordinal);
    }

    private static ServerOptions Secured(Authority authority) =>
        new() { Security = new() { AdminToken = Admin, OrleansTls = authority.Tls(PeerNames.Silo) } };

    private static async Task DeniedAsync(Func<Task> call) =>
        Assert.Contains(nameof(RefusedException), $"{await Assert.ThrowsAnyAsync<Exception>(call)}", StringComparison.Ordinal);

    private static async Task<IHost> ConnectAsync(SecuredServer server, TlsFolder tls)
    {
        var host = new HostBuilder().UseOrleansClient(client => client
            .UseLocalhostClustering(server.Server.GatewayAddress.Port, serviceId: "swan", clusterId: "swan")
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .UseTls(options =>
            {
                options.LocalCertificate = tls.Certificate;
                options.RemoteCertificateValidation = (peer, _, errors) => PeerNames.IsTrusted(errors) && PeerNames.IsSilo(peer);
                options.OnAuthenticateAsClient = (_, ssl) => tls.Dial((SslClientAuthenticationOptions)ssl.SslClientAuthenticationOptions);
            })).Build();
        await host.StartAsync(Cancellation);
        return host;
    }

    /// <summary>A silo speaks first to a peer that it has admitted.</summary>
    private static async Task<bool> IsGreetedAsync(IPEndPoint silo, TlsFolder tls)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(silo, Cancellation);
        try
        {
            await using var stream = await OpenFlowTls.ToSiloAsync(client.GetStream(), tls, Cancellation);
            return await stream.ReadAsync(new byte[1], Cancellation) > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
