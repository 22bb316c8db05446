using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Grains.Intent;

internal sealed class IntentGrain(
    [PersistentState("intent", StoredRecord.Storage)] IPersistentState<IntentRecord> stored, IntentCache cache)
    : Grain, IIntentGrain
{
    private IntentDocument Document => new(stored.State.Version, stored.State.Network, stored.State.Services, stored.State.Policy);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        stored.State.EnsureReadable();
        return Task.CompletedTask;
    }

    public Task<IntentDocument?> ReadIfNewer(long knownVersion) => Task.FromResult(stored.State.Version > knownVersion ? Document : null);

    public async Task<ImmutableArray<string>> SetNetwork(string networkFile)
    {
        NetworkReading reading;
        try
        {
            reading = await Task.Run(() => NetworkFile.Parse(networkFile, "network"));
        }
        catch (InputException refused)
        {
            throw new RefusedException(Refusal.Invalid, [.. refused.Faults.Select(fault => fault.ToString())]);
        }

        await SaveAsync(Document with { NetworkFile = NetworkFile.ToJson(reading.Network) });
        return reading.Warnings;
    }

    public Task SetServices(ImmutableArray<Service> services)
    {
        if (services.SelectMany(ServiceRules.Faults).ToImmutableArray() is [_, ..] faults)
        {
            throw new RefusedException(Refusal.Invalid, faults);
        }

        var merged = services.UnionBy(stored.State.Services, service => service.Name);
        return SaveAsync(Document with { Services = [.. merged.OrderBy(service => service.Name, StringComparer.Ordinal)] });
    }

    public Task RemoveService(string name) =>
        stored.State.Services.Any(service => service.Name == name)
            ? SaveAsync(Document with { Services = stored.State.Services.RemoveAll(service => service.Name == name) })
            : throw RefusedException.NoService(name);

    public Task SetPolicy(Policy policy) => PolicyRules.Faults(policy).ToImmutableArray() is [_, ..] faults
        ? throw new RefusedException(Refusal.Invalid, faults)
        : SaveAsync(Document with { Policy = policy });

    private async Task SaveAsync(IntentDocument next)
    {
        var before = stored.State;
        if (next.NetworkFile == before.Network && next.Services.SequenceEqual(before.Services) && next.Policy == before.Policy)
        {
            return;
        }

        stored.State = new() { Version = before.Version + 1, Network = next.NetworkFile, Services = next.Services, Policy = next.Policy };
        try
        {
            await stored.WriteStateAsync();
        }
        catch
        {
            // The write may have landed all the same. The next activation reads what is really there.
            stored.State = before;
            DeactivateOnIdle();
            throw;
        }

        cache.Offer(Document);
        await GrainFactory.GetGrain<IControllerGrain>(0).RequestRound(RoundCause.Intent);
    }
}
