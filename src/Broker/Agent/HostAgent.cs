using SwanOrleans.Broker.Agent.Kernel;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker.Agent;

/// <summary>Holds the services of a Linux host to their grants, with no help from the services.</summary>
/// <remarks>A fault of the host is an <see cref="IOException"/>, and the controller's refusal a <see cref="RefusedException"/>.</remarks>
/// <param name="warn">Told of each trouble that the agent outlives, once while it lasts.</param>
public sealed class HostAgent(AgentOptions options, ControllerClient controller, TimeProvider time, Action<string> warn)
{
    /// <summary>A demand to a site that is gone spoils the whole request, so the loss must be learnt before the grant runs out.</summary>
    private static readonly TimeSpan ReviewPeriod = TimeSpan.FromSeconds(4);

    private readonly Troubles _troubles = new(warn);
    private readonly Tools _tools = new();

    /// <summary>Removes what an agent left on an interface.</summary>
    public static async Task CleanAsync(string interfaceName)
    {
        var device = new Device(interfaceName, new Tools());
        using var claim = device.Claim();
        await device.CleanAsync().ConfigureAwait(false);
    }

    /// <summary>What <see cref="RunAsync"/> would run, as a shell script. It changes nothing here, and asks for no grant.</summary>
    public async Task<string> DescribeAsync(CancellationToken cancellationToken)
    {
        var device = new Device(options.Interface, _tools);
        var survey = await Survey.TakeAsync(options, device, _tools, _troubles).ConfigureAwait(false);
        var (layout, marks) = await new SiteReader(survey.Options, controller).ReadAsync(cancellationToken).ConfigureAwait(false);
        return DryRun.Describe(survey, layout, marks, await device.ReadQueuesAsync().ConfigureAwait(false));
    }

    /// <summary>Enforces until it is stopped. If it fails once its rules are in place, it leaves the services blocked.</summary>
    /// <param name="enforcing">Called once, when the rules are in place.</param>
    public async Task RunAsync(Action enforcing, CancellationToken stopping)
    {
        var device = new Device(options.Interface, _tools);
        using var claim = device.Claim();
        var survey = await Survey.TakeAsync(options, device, _tools, _troubles).ConfigureAwait(false);
        var sites = new SiteReader(survey.Options, controller);
        var (layout, marks) = await WaitForControllerAsync(sites, stopping).ConfigureAwait(false);
        using var enforcer = new Enforcer(survey, layout, marks, _tools, time, warn);
        await enforcer.InstallAsync().ConfigureAwait(false);
        try
        {
            enforcing();
            await EnforceAsync(enforcer, sites, stopping).ConfigureAwait(false);
        }
        catch
        {
            await enforcer.BlockAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        await (options.BlocksOnExit ? enforcer.BlockAsync() : device.CleanAsync()).ConfigureAwait(false);
    }

    private async Task<(Layout, int[])> WaitForControllerAsync(SiteReader sites, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                return await sites.ReadAsync(stopping).ConfigureAwait(false);
            }
            catch (HttpRequestException failure)
            {
                _troubles.Report(sites, $"Waiting for the controller. {failure.Message}");
                await Task.Delay(TimeSpan.FromSeconds(1), time, stopping).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Runs every loop until it is stopped or one of them fails.</summary>
    private async Task EnforceAsync(Enforcer enforcer, SiteReader sites, CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var clients = options.Services.Select((service, index) => CreateClient(service.Name, index, enforcer)).ToList();
        var demands = clients.ConvertAll(_ => new ServiceDemand(options.OpeningMbps));
        Task[] loops =
        [
            .. clients.Select(client => client.RunAsync(ending.Token)),
            RepeatAsync(DemandMeter.Period, MeasureAsync, ending.Token),
            RepeatAsync(ReviewPeriod, enforcer.CheckAsync, ending.Token),
            RepeatAsync(ReviewPeriod, () => FollowNetworkAsync(enforcer, sites, ending.Token), ending.Token),
        ];
        await Task.WhenAny(loops).ConfigureAwait(false);
        await ending.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(loops).ConfigureAwait(false);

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

    private async Task FollowNetworkAsync(Enforcer enforcer, SiteReader sites, CancellationToken stopping)
    {
        Layout layout;
        try
        {
            layout = await sites.ReadLayoutAsync(stopping).ConfigureAwait(false);
            _troubles.Clear(sites);
        }
        catch (Exception failure) when (failure is HttpRequestException or RefusedException or IOException)
        {
            _troubles.Report(sites, $"Keeping the sites' last known prefixes. {failure.Message}");
            return;
        }

        await enforcer.FollowAsync(layout).ConfigureAwait(false);
    }

    private async Task RepeatAsync(TimeSpan period, Func<Task> step, CancellationToken stopping)
    {
        try
        {
            while (true)
            {
                await Task.Delay(period, time, stopping).ConfigureAwait(false);
                await step().ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
        }
    }
}
