using System.Net;
using Microsoft.Extensions.Options;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Intent;

public sealed class IntentGrainTests
{
    [Fact]
    public async Task A_write_that_timed_out_cannot_land_on_a_later_change_that_altered_nothing()
    {
        var (stored, alone) = (new Blob(), new LoneSilo());
        var grain = new IntentGrain(
            stored, Options.Create(new ControlOptions()), new IntentCache(null!), new Silos(alone, alone), TimeProvider.System);
        var service = new Service("s", TrafficClass.Elastic, 1);
        await grain.SetServices([service]);
        var tagOfTheWriteUnderWay = stored.Etag;

        await grain.SetServices([service]);

        Assert.NotEqual(tagOfTheWriteUnderWay, stored.Etag);
        Assert.Equal(1, stored.State.Version);
    }

    private sealed class Blob : IPersistentState<IntentRecord>
    {
        public IntentRecord State { get; set; } = new();

        public string? Etag { get; private set; }

        public bool RecordExists => Etag is not null;

        public Task WriteStateAsync()
        {
            Etag += "+";
            return Task.CompletedTask;
        }

        public Task ReadStateAsync() => Task.CompletedTask;

        public Task ClearStateAsync() => throw new NotSupportedException();
    }

    private sealed class LoneSilo : ILocalSiloDetails, IClusterMembershipService
    {
        public string Name => "alone";

        public string ClusterId => Name;

        public string DnsHostName => Name;

        public SiloAddress SiloAddress { get; } = SiloAddress.New(IPAddress.Loopback, 1, 1);

        public SiloAddress GatewayAddress => SiloAddress;

        public ClusterMembershipSnapshot CurrentSnapshot { get; } = new(ImmutableDictionary<SiloAddress, ClusterMember>.Empty, default);

        public IAsyncEnumerable<ClusterMembershipSnapshot> MembershipUpdates => throw new NotSupportedException();

        public ValueTask Refresh(MembershipVersion minimumVersion, CancellationToken cancellationToken) => default;

        public Task<bool> TryKill(SiloAddress siloAddress) => throw new NotSupportedException();
    }
}
