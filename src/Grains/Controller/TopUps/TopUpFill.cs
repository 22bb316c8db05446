using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.TopUps;

/// <summary>
/// The lightweight computation of SWAN section 4: how much more each share may send by the splits that are installed. What is
/// free goes to those that ask, by weight, and background makes way for elastic traffic. Nothing else is taken from anyone.
/// </summary>
internal sealed class TopUpFill
{
    /// <summary>Less room than this is what arithmetic leaves of a full link.</summary>
    private const double NoiseMbps = 1e-6;

    private readonly FixedSplits _splits;
    private readonly ImmutableArray<Share> _shares;
    private readonly CancellationToken _cancellation;

    /// <param name="splits">With no load yet.</param>
    /// <param name="mayGrow">Whether a share is to be raised towards its demand.</param>
    public TopUpFill(FixedSplits splits, ImmutableArray<Share> shares, Func<Share, bool> mayGrow, CancellationToken cancellationToken)
    {
        (_splits, _shares, _cancellation) = (splits, shares, cancellationToken);
        FinalMbps = [.. shares.Select(share => share.CeilingMbps)];
        foreach (var share in shares)
        {
            splits.Add(share.Flow, share.CeilingMbps);
        }

        var growing = Enumerable.Range(0, shares.Length).Where(at => mayGrow(shares[at]) && splits.Of(shares[at].Flow).Count > 0)
            .ToLookup(at => shares[at].Flow.Class);
        Raise(growing[TrafficClass.Elastic], link => Math.Min(link.FreeMbps, link.ElasticRoomMbps));
        AtOnceMbps = [.. FinalMbps];
        Raise(growing[TrafficClass.Elastic], link => link.ElasticRoomMbps);
        if (AtOnceMbps.SequenceEqual(FinalMbps))
        {
            Raise(growing[TrafficClass.Background], link => link.FreeMbps);
        }
        else
        {
            LowerBackground();
        }
    }

    /// <summary>For each share, a rate that fits beside all the others before any has come down.</summary>
    public double[] AtOnceMbps { get; }

    public double[] FinalMbps { get; }

    public bool Raises => FinalMbps.Zip(_shares).Any(row => row.First > row.Second.CeilingMbps);

    /// <summary>Progressive filling: all rise together, and each stops at its demand or its first full link.</summary>
    private void Raise(IEnumerable<int> members, Func<Resource, double> roomMbps)
    {
        for (List<int> rising = [.. members.Where(at => !IsDone(at))]; rising.Count > 0; rising.RemoveAll(IsDone))
        {
            _cancellation.ThrowIfCancellationRequested();
            var byLinks = rising
                .SelectMany(at => _splits.Of(_shares[at].Flow), (at, use) => (use.Link, Pace: use.Share * _shares[at].Weight))
                .AggregateBy(use => use.Link, 0.0, (sum, use) => sum + use.Pace).Min(link => roomMbps(link.Key) / link.Value);
            var step = Math.Min(byLinks, rising.Min(at => (_shares[at].DemandMbps - FinalMbps[at]) / _shares[at].Weight));
            foreach (var at in rising)
            {
                var rateMbps = FinalMbps[at] + (step * _shares[at].Weight);
                Set(at, rateMbps >= _shares[at].DemandMbps - NoiseMbps ? _shares[at].DemandMbps : rateMbps);
            }
        }

        bool IsDone(int at) =>
            FinalMbps[at] >= _shares[at].DemandMbps || _splits.Of(_shares[at].Flow).Any(use => roomMbps(use.Link) <= NoiseMbps);
    }

    /// <summary>Each background share gives up the part that its most crowded link is over by.</summary>
    private void LowerBackground()
    {
        var kept = _shares.Index().Where(row => row.Item.Flow.Class == TrafficClass.Background).Select(row => (At: row.Index, Part: _splits
            .Of(row.Item.Flow).Where(use => use.Link is { FreeMbps: < -NoiseMbps, BackgroundMbps: > 0 })
            .Select(use => Math.Max(0, 1 + (use.Link.FreeMbps / use.Link.BackgroundMbps))).DefaultIfEmpty(1).Min())).ToList();
        kept.ForEach(row => Set(row.At, FinalMbps[row.At] * row.Part));
    }

    private void Set(int at, double rateMbps)
    {
        _splits.Add(_shares[at].Flow, rateMbps - FinalMbps[at]);
        FinalMbps[at] = rateMbps;
    }
}
