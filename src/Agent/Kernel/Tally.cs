using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Kernel;

/// <summary>Keeps a table in the kernel that counts what each service sends to each site, and does nothing else.</summary>
/// <remarks>One caller measures, and it alone changes the table once that is installed.</remarks>
internal sealed class Tally(Survey survey, Layout layout, ITools tools, TimeProvider time, Action<string> warn)
{
    private volatile Layout _wanted = layout;
    private Layout _layout = layout;
    private LaneCounters _counters = null!;

    public static Script Install(Survey survey, Layout layout) =>
        Script.Nft([.. survey.Nft.Count(layout).Lines, .. survey.Nft.SetCgroups(layout, survey.Cgroups.Find(layout.Cgroups)).Lines]);

    public async Task InstallAsync()
    {
        _layout = _wanted;
        await tools.ApplyAsync(Install(survey, _layout)).ConfigureAwait(false);
        _counters = new LaneCounters(Shape.EthernetHeaderBytes + survey.Options.OverheadBytes, time);
    }

    /// <summary>It takes effect with the next measurement.</summary>
    public Task Follow(Layout next)
    {
        _wanted = next;
        return Task.CompletedTask;
    }

    /// <summary>For each service, its traffic to every remote site since the last time. Empty if the table had to be replaced.</summary>
    public async Task<List<DestinationRate[]>> MeasureAsync()
    {
        try
        {
            if (_wanted.HasSitesOf(_layout) && !survey.Cgroups.HaveChanged(_layout.Cgroups))
            {
                var rates = _counters.Read(LaneCounters.OfCounters(await tools.RunAsync(survey.Nft.ListCounters).ConfigureAwait(false)));
                return [.. _layout.Services.Select((_, service) => _layout.BySite(service, rates))];
            }
        }
        catch (IOException failure)
        {
            warn($"Installing the rules again. {failure.Message}");
        }

        await InstallAsync().ConfigureAwait(false);
        return [];
    }
}
