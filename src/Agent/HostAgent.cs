using SwanOrleans.Agent.Kernel;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent;

/// <summary>Holds the services of a Linux host to their grants, with no help from the services.</summary>
/// <remarks>A fault of the host is an <see cref="IOException"/>, and the controller's refusal a <see cref="RefusedException"/>.</remarks>
/// <param name="warn">Told of each trouble that the agent outlives, once while it lasts.</param>
public sealed class HostAgent(AgentOptions options, ControllerClient controller, TimeProvider time, Action<string> warn) : IAgent
{
    private readonly Troubles _troubles = new(warn);
    private readonly Tools _tools = new();

    /// <summary>Removes what an agent left on an interface.</summary>
    public static async Task CleanAsync(string interfaceName)
    {
        var device = new Device(interfaceName, new Tools());
        using var claim = device.Claim();
        await device.CleanAsync().ConfigureAwait(false);
    }

    public async Task<string> DescribeAsync(CancellationToken cancellationToken)
    {
        var device = new Device(options.Interface, _tools);
        var survey = await Survey.TakeAsync(options, device, _tools, _troubles).ConfigureAwait(false);
        var sites = new SiteReader(survey.Options, controller, _troubles, time);
        var (layout, marks, _) = await sites.ReadAsync(cancellationToken).ConfigureAwait(false);
        return DryRun.Describe(survey, layout, marks, await device.ReadQueuesAsync().ConfigureAwait(false));
    }

    /// <summary>Enforces until it is stopped. If it fails once its rules are in place, it leaves the services blocked.</summary>
    public async Task RunAsync(Action ready, CancellationToken stopping)
    {
        var device = new Device(options.Interface, _tools);
        using var claim = device.Claim();
        var survey = await Survey.TakeAsync(options, device, _tools, _troubles).ConfigureAwait(false);
        var sites = new SiteReader(survey.Options, controller, _troubles, time);
        var (layout, marks, isShadow) = await sites.WaitAsync(stopping).ConfigureAwait(false);
        if (isShadow)
        {
            throw new RefusedException(
                Refusal.Invalid, "The controller is in shadow mode and grants nothing, so the services would be stopped. Add --shadow.");
        }

        using var enforcer = new Enforcer(survey, layout, marks, _tools, time, warn);
        await enforcer.InstallAsync().ConfigureAwait(false);
        try
        {
            ready();
            await EnforceAsync(enforcer, sites, stopping).ConfigureAwait(false);
        }
        catch
        {
            await enforcer.BlockAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        await (options.BlocksOnExit ? enforcer.BlockAsync() : device.CleanAsync()).ConfigureAwait(false);
    }

    private async Task EnforceAsync(Enforcer enforcer, SiteReader sites, CancellationToken stopping)
    {
        using var loops = new Loops(time, stopping);
        var clients = options.Services.Select((service, index) => CreateClient(service.Name, index, enforcer)).ToList();
        var demands = clients.ConvertAll(_ => new ServiceDemand(options.OpeningMbps));
        clients.ForEach(client => loops.Start(client.RunAsync));
        loops.Repeat(DemandMeter.Period, _ => MeasureAsync());
        loops.Repeat(SiteReader.Period, _ => enforcer.CheckAsync());
        loops.Repeat(SiteReader.Period, ending => sites.FollowAsync(enforcer.FollowAsync, ending));
        await loops.EndAsync().ConfigureAwait(false);

        async Task MeasureAsync()
        {
            foreach (var (index, (offered, sent)) in (await enforcer.MeasureAsync().ConfigureAwait(false)).Index())
            {
                clients[index].SetSending(sent);
                clients[index].SetDemands(demands[index].Update(offered, clients[index].RateMbps));
            }
        }
    }

    private GrantClient CreateClient(string service, int index, Enforcer enforcer)
    {
        var client = new GrantClient(controller.TransportOf(service), options.Site, time)
        {
            Obey = held => enforcer.ObeyAsync(index, held),
        };
        client.SetSending([]);
        client.Failed += failure => _troubles.Report(client, $"No new grant for '{service}'. {failure.Message}");
        client.Granted += _ => _troubles.Clear(client);
        return client;
    }
}
