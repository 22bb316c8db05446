using SwanOrleans.Broker;

namespace SwanOrleans.Agent.Kernel;

/// <summary>One service's part of the installed rules: the classes of its granted lanes, and for how long each is open.</summary>
internal sealed class ServiceGate(Survey survey, Layout layout, int service, int dscp, ITools tools, TimeProvider time)
{
    /// <summary>How long nft is first expected to take, at most.</summary>
    public static readonly TimeSpan Allowance = TimeSpan.FromMilliseconds(250);

    private Dictionary<ClassId, Shape> _shapes = [];
    private int _dscp = dscp;

    public IEnumerable<ClassId> Lanes => _shapes.Keys;

    /// <summary>The grant is in force when this ends. A class is there before its lane opens and until it has closed.</summary>
    public async Task ObeyAsync(HeldGrant held)
    {
        var (before, shapes) = (_shapes, ShapesOf(held));
        await tools.ApplyAsync(survey.Tc.Open(
            from lane in shapes
            let old = before.GetValueOrDefault(lane.Key)
            where lane.Value != old
            select (lane.Key, lane.Value, lane.Value.MostQueuedBytes < old?.MostQueuedBytes))).ConfigureAwait(false);
        if (before.Count + shapes.Count > 0 || held.Grant.Dscp != _dscp)
        {
            await OpenAsync(held, shapes).ConfigureAwait(false);
        }

        await tools.ApplyAsync(survey.Tc.Close(before.Keys.Except(shapes.Keys))).ConfigureAwait(false);
        (_shapes, _dscp) = (shapes, held.Grant.Dscp);
    }

    private Dictionary<ClassId, Shape> ShapesOf(HeldGrant held) => (
        from site in layout.Sites.Index()
        let lane = layout.LaneOf(service, site.Index)
        let rateMbps = held.RateMbps(site.Item.Name)
        where rateMbps >= Shape.LeastMbps && NftScripts.NeedsGrant(held.Grant.Dscp)
        select (lane, Shape.Of(rateMbps, survey.Mtu, _shapes.GetValueOrDefault(lane)))).ToDictionary();

    /// <summary>
    /// A lane closes early enough for its queue to be empty when the grant ends. Its timeout starts only when the kernel has it, so time
    /// is allowed for that, and if nft took longer the timeout is set again.
    /// </summary>
    private async Task OpenAsync(HeldGrant held, Dictionary<ClassId, Shape> shapes)
    {
        int? newMark = held.Grant.Dscp == _dscp ? null : held.Grant.Dscp;
        for (var allowance = Allowance; ;)
        {
            var startedAt = time.GetTimestamp();
            var left = held.Remaining - allowance;
            var lanes = shapes.Select(lane => (lane.Key, left - lane.Value.DrainTime));
            await tools.ApplyAsync(survey.Nft.Grant(service, lanes, newMark)).ConfigureAwait(false);
            var took = time.GetElapsedTime(startedAt);
            if (took <= allowance || left <= TimeSpan.Zero || shapes.Count == 0)
            {
                return;
            }

            allowance = 2 * took;
        }
    }
}
