using Microsoft.Extensions.Options;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Grains.Fencing;

namespace SwanOrleans.Grains.Hosts;

[KeepAlive]
internal sealed class NormalRatesGrain(SiloFence fence, IOptions<ControlOptions> options, TimeProvider time) : Grain, INormalRatesGrain
{
    private readonly CommandGate _commands = new(fence);
    private readonly NormalRateDivision _division = new(options.Value.GrantLifetime, time);

    public Task SetRates(CommandStamp stamp, ImmutableArray<DestinationRate> normalRates)
    {
        _commands.AdmitReport(stamp);
        _division.Set(normalRates);
        return Task.CompletedTask;
    }

    public Task<ImmutableArray<DestinationRate>?> PartOf(string service, string host, ImmutableArray<DestinationRate> sent) =>
        Task.FromResult(_division.PartOf(CompoundKey.Join(service, host), sent));
}
