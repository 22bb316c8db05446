using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Emulation.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Emulated;

/// <summary>Emulated switches and hosts for silos that run elsewhere, and that may come and go.</summary>
internal sealed class RemoteEmulation(Network network, EmulatedNetwork emulated, ControllerFinder controllers)
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    /// <summary>Null for switches alone.</summary>
    public required ClusterApi? Api { get; init; }

    /// <summary>Whether the cluster is first given the network and the script's services.</summary>
    public required bool PutsIntent { get; init; }

    public required DemandScript Script { get; init; }

    public required TimeSpan Interval { get; init; }

    /// <summary>Runs until it is stopped, or the cluster refuses a request.</summary>
    /// <param name="report">Called every second.</param>
    public async Task RunAsync(Action report, CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task[] parts =
        [
            EveryAsync(Second, async () => emulated.Connect(await controllers.FindAsync(ending.Token)), ending.Token),
            EveryAsync(Second, () => Task.Run(report), ending.Token),
            .. Api is null ? [] : (Task[])[PlayAsync(Api, ending.Token)],
        ];
        await Task.WhenAny(parts);
        await ending.CancelAsync();
        try
        {
            await Task.WhenAll(parts);
        }
        catch (OperationCanceledException)
        {
            // This is how each part ends.
        }
    }

    private static async Task EveryAsync(TimeSpan period, Func<Task> act, CancellationToken stopping)
    {
        while (true)
        {
            await act();
            await Task.Delay(period, stopping);
        }
    }

    private async Task PlayAsync(ClusterApi api, CancellationToken stopping)
    {
        if (PutsIntent)
        {
            await api.AddServicesAsync(Script.Services, stopping);
            await api.PutAsync("network", NetworkFile.ToJson(network), stopping);
        }

        foreach (var service in Script.Services.Where(service => service.Class != TrafficClass.Interactive))
        {
            _ = await api.GetAsync($"services/{Uri.EscapeDataString(service.Name)}", stopping)
                ?? throw new InvalidDataException($"The cluster has no service {Printable.Quote(service.Name)}. Add it, or give --put.");
        }

        // These switches start empty, while brokers may still grant what an earlier run's switches could carry.
        emulated.Observer.ExcuseUntilWhole(Script.Intervals.SelectMany(interval => interval.Demands, (_, demand) => demand.Key).Distinct());
        var follower = new ClusterFollower(api, emulated.Observer, Script.Intervals);
        await follower.RefreshAsync(stopping);
        await using var player = new DemandPlayer(Script, emulated, api.Connect, TimeProvider.System);
        await player.StartAsync().WaitAsync(stopping);
        using var intervals = new Timer(_ => player.Advance(), null, Interval, Interval);
        await EveryAsync(Second, () => follower.RefreshAsync(stopping), stopping);
    }
}
