using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Shadow;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Intent;

/// <summary>Each silo has one, and all write the same record by compare-and-swap. So a change depends on no other silo.</summary>
[KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class IntentGrain(
    [PersistentState(CommonRecords.Intent, StoredRecord.Storage)] IPersistentState<IntentRecord> stored,
    IOptions<ControlOptions> options,
    IntentCache cache,
    Silos silos,
    ShadowGuard shadow,
    TimeProvider time,
    ILogger<IntentGrain> logger) : Grain, IIntentGrain
{
    /// <summary>How long a change waits for the other silos to have it. One that is slower finds out from its pings.</summary>
    private static readonly TimeSpan SpreadPatience = TimeSpan.FromSeconds(1);

    private static readonly Edit Own = new(new Author("swan"));

    private readonly IntentStore _store = new(stored, time, logger);

    private int MostServices => options.Value.MostServices;

    public async Task<IntentDocument?> ReadIfNewer(long knownVersion) =>
        await _store.ReadAsync() is var intent && intent.Version > knownVersion ? intent : null;

    public async Task<EditOutcome> SetNetwork(string networkFile, Edit? edit)
    {
        var (network, warnings) = await ParseAsync(() => NetworkFile.Parse(networkFile, "network"));
        return Warn(await EditAsync(edit, EditTarget.Network, intent => intent.WithNetwork(network)), warnings);
    }

    public Task<EditOutcome> SetServices(ImmutableArray<Service> services, Edit? edit)
    {
        IntentEdits.Refuse(services.SelectMany(ServiceRules.Faults));
        var target = services is [var only] ? EditTarget.Service(only.Name) : EditTarget.Whole;
        return EditAsync(edit, target, intent => intent.AddServices(services, MostServices));
    }

    public Task RemoveService(string name, Edit? edit) => EditAsync(edit, EditTarget.Service(name), intent => intent.RemoveService(name));

    public Task<EditOutcome> SetPolicy(Policy policy, Edit? edit)
    {
        IntentEdits.Refuse(PolicyRules.Faults(policy));
        return EditAsync(edit, EditTarget.Policy, intent => intent with { Policy = policy });
    }

    public async Task<Drain> AddDrain(Drain drain, Edit? edit) =>
        (await EditAsync(edit, EditTarget.Drain(drain), intent => intent.AddDrain(drain))).After.FindDrain(drain)!;

    public Task RemoveDrain(Drain drain, Edit? edit) => EditAsync(edit, EditTarget.Drain(drain), intent => intent.RemoveDrain(drain));

    public async Task<Pause> Pause(Pause pause, Edit? edit)
    {
        IntentEdits.Refuse(PauseRules.Faults(pause));
        return (await EditAsync(edit, EditTarget.Pause, intent => intent with { Pause = intent.Pause ?? pause })).After.Pause!;
    }

    public Task Unpause(Edit? edit) => EditAsync(edit, EditTarget.Pause, intent => intent with { Pause = null });

    public async Task<EditOutcome> Import(string intentFile, Edit edit)
    {
        var file = await ParseAsync(() => IntentFile.Parse(intentFile, "intent"));
        return Warn(await EditAsync(edit, EditTarget.Whole, intent => intent.Import(file, MostServices), isImport: true), file.Warnings);
    }

    public async Task<EditOutcome> Apply(string intentFile, Edit edit)
    {
        var file = await ParseAsync(() => IntentFile.Parse(intentFile, "intent"));
        return Warn(await EditAsync(edit, EditTarget.Whole, intent => intent.Apply(file, MostServices)), file.Warnings);
    }

    private static EditOutcome Warn(EditOutcome outcome, ImmutableArray<string> warnings) =>
        outcome with { Warnings = [.. warnings, .. DrainRules.Lost(outcome.Before.Drains, outcome.After.ReadNetwork())] };

    private static async Task<T> ParseAsync<T>(Func<T> parse)
    {
        try
        {
            return await Task.Run(parse);
        }
        catch (InputException refused)
        {
            throw new RefusedException(Refusal.Invalid, [.. refused.Faults.Select(fault => fault.ToString())]);
        }
    }

    private async Task<EditOutcome> EditAsync(
        Edit? edit, EditTarget target, Func<IntentDocument, IntentDocument> revise, bool isImport = false)
    {
        await (edit is { IsDryRun: true } ? Task.CompletedTask : shadow.EnsureChangeIsHarmlessAsync());
        var outcome = await _store.EditAsync(edit ?? Own, target, revise, isImport);
        var latest = _store.Latest;
        cache.Offer(latest);
        await Task.WhenAll(silos.Others.Select(silo => GrainFactory.On<IPeerGrain>(silo.Address).Offer(latest)))
            .WaitAsync(SpreadPatience, time).Quietly();
        return outcome;
    }
}
