using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Kernel;

/// <summary>The rates above which one interactive service's packets are marked as a burst (DUCE IV-D). They never time out.</summary>
internal sealed class BurstMarker(Survey survey, Layout layout, int service, ITools tools)
{
    /// <summary>A rule that is written anew has a second of credit again, so the drift of a host's part is not followed.</summary>
    private const double LeastChange = 0.1;

    /// <summary>The kernel keeps a limit as nanoseconds times bytes, in 64 bits. Above this rate nothing is marked.</summary>
    private const double MostMbps = 100_000;

    private Dictionary<ClassId, double> _installedMbps = [];

    public async Task FollowAsync(ImmutableArray<DestinationRate> normalRates)
    {
        var given = normalRates.ToDictionary(rate => rate.Destination, rate => rate.RateMbps);
        Dictionary<ClassId, double> next = [];
        List<(ClassId, double?)> changes = [];
        foreach (var (index, site) in layout.Sites.Index())
        {
            var lane = layout.LaneOf(service, index);
            double? wanted = given.TryGetValue(site.Name, out var normalMbps) && normalMbps <= MostMbps ? normalMbps : null;
            double? installed = _installedMbps.TryGetValue(lane, out var oldMbps) ? oldMbps : null;
            if (wanted is null || installed is null ? wanted != installed : Math.Abs(normalMbps - oldMbps) > LeastChange * oldMbps)
            {
                installed = wanted;
                changes.Add((lane, wanted));
            }

            if (installed is { } rateMbps)
            {
                next[lane] = rateMbps;
            }
        }

        await tools.ApplyAsync(survey.Nft.MarkBursts(service, changes)).ConfigureAwait(false);
        _installedMbps = next;
    }
}
