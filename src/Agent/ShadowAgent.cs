using SwanOrleans.Agent.Kernel;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent;

/// <summary>Tells a controller in shadow mode what the services of a Linux host send. It limits and marks nothing.</summary>
/// <remarks>It fails as <see cref="HostAgent"/> does.</remarks>
/// <param name="warn">Told of each trouble that the agent outlives, once while it lasts.</param>
public sealed class ShadowAgent(AgentOptions options, ControllerClient controller, TimeProvider time, Action<string> warn) : IAgent
{
    private readonly Troubles _troubles = new(warn);
    private readonly Tools _tools = new();

    public async Task<string> DescribeAsync(CancellationToken cancellationToken)
    {
        var survey = await Survey.TakeAsync(options, new(options.Interface, _tools), _tools, _troubles).ConfigureAwait(false);
        var sites = new SiteReader(survey.Options, controller, _troubles, time);
        var (layout, _, _) = await sites.ReadAsync(cancellationToken).ConfigureAwait(false);
        return $"# At the start\n{Tally.Install(survey, layout)}\n# On exit\n{survey.Nft.Remove()}";
    }

    /// <summary>Reports until it is stopped, or finds the controller live. It lifts the limits that an earlier agent left.</summary>
    public async Task RunAsync(Action ready, CancellationToken stopping)
    {
        var device = new Device(options.Interface, _tools);
        using var claim = device.Claim();
        var survey = await Survey.TakeAsync(options, device, _tools, _troubles).ConfigureAwait(false);
        var sites = new SiteReader(survey.Options, controller, _troubles, time);
        var (layout, marks, isShadow) = await sites.WaitAsync(stopping).ConfigureAwait(false);
        RequireShadow(isShadow);
        try
        {
            var tally = new Tally(survey, layout, _tools, time, warn);
            await tally.InstallAsync().ConfigureAwait(false);
            await device.RemoveQdiscAsync().ConfigureAwait(false);
            ready();
            await ReportAsync(tally, sites, marks, stopping).ConfigureAwait(false);
        }
        finally
        {
            await device.CleanAsync().ConfigureAwait(false);
        }
    }

    /// <summary>A live controller would set room aside for grants that nobody keeps to.</summary>
    private static void RequireShadow(bool isShadow)
    {
        if (!isShadow)
        {
            throw new RefusedException(Refusal.Invalid, "The controller is live, and expects its grants to be kept. Leave out --shadow.");
        }
    }

    private async Task ReportAsync(Tally tally, SiteReader sites, int[] marks, CancellationToken stopping)
    {
        using var loops = new Loops(time, stopping);
        var clients = options.Services.Select((service, index) => CreateClient(service.Name, dscp => marks[index] = dscp)).ToList();
        var demands = clients.ConvertAll(_ => new ServiceDemand(options.OpeningMbps, firstMbps: double.PositiveInfinity));
        clients.ForEach(client => loops.Start(client.RunAsync));
        loops.Repeat(DemandMeter.Period, _ => MeasureAsync());
        loops.Repeat(SiteReader.Period, ending => sites.FollowAsync(tally.Follow, ending));
        await loops.EndAsync().ConfigureAwait(false);

        // It asks for what an enforcing agent would if nothing held it back. Interactive traffic gets its margin from the controller.
        async Task MeasureAsync()
        {
            foreach (var (index, sent) in (await tally.MeasureAsync().ConfigureAwait(false)).Index())
            {
                var spare = NftScripts.NeedsGrant(marks[index]) ? 1 : DemandMeter.Headroom;
                clients[index].SetSending(sent);
                clients[index].SetDemands(demands[index].Update(sent, _ => double.PositiveInfinity)
                    .Select(demand => demand with { RateMbps = demand.RateMbps / spare }));
            }
        }
    }

    private GrantClient CreateClient(string service, Action<int> marked)
    {
        var client = new GrantClient(controller.TransportOf(service), options.Site, time) { AcceptsShadow = true };
        client.Failed += failure => _troubles.Report(client, $"The demand of '{service}' was not heard. {failure.Message}");
        client.Granted += held =>
        {
            RequireShadow(held.Grant.Shadow);
            marked(held.Grant.Dscp);
            _troubles.Clear(client);
        };
        return client;
    }
}
