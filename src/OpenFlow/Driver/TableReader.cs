using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>Reads all of a switch's tables, behind a barrier.</summary>
/// <remarks>
/// The switch is asked every time. Making sense of its answer costs more than fetching it, though, and most answers are the same as
/// the one before. Those are given its meaning.
/// </remarks>
internal sealed class TableReader(SwitchConnection connection, Network network, NetworkSwitch device)
{
    private Reading? _last;

    public async Task<(InstalledTables Tables, List<FlowStats> Stats)> ReadAsync(CancellationToken cancellationToken)
    {
        var support = connection.Meters ?? await AskForMetersAsync(cancellationToken);
        Message[] requests = [new BarrierRequest(), new FlowStatsRequest(), new GroupDescriptionRequest()];
        var answers = await connection.ExchangeAsync(
            support.MaxMeter > 0 ? [.. requests, new MeterConfigRequest()] : requests, null, cancellationToken);
        device.RequireBarrier(answers[0]);
        var stats = device.Items<FlowStats>(answers[1], "list its rules");
        var groups = answers[2] is not [ErrorMessage error] ? device.Items<GroupEntry>(answers[2], "list its groups")
            : device.Ranges is not null ? []
            : throw new SwitchRefusedException($"{device.Name} did not list its groups: {GroupSupport.Explain(error.Code)}.");
        var meters = support.MaxMeter > 0 ? device.Items<MeterEntry>(answers[3], "list its meters") : [];

        var entries = new Entries([.. stats.Select(rule => rule.Entry)], [.. groups], [.. meters], support);
        var reading = _last is { } last && last.Entries == entries
            ? last
            : _last = new(entries, new(network, device, entries.Rules, groups, support, meters));
        return (reading.Tables, stats);
    }

    /// <summary>Meters that cannot be read back are of no use.</summary>
    private async Task<MeterSupport> AskForMetersAsync(CancellationToken cancellationToken)
    {
        var answers = await connection.ExchangeAsync([new MeterFeaturesRequest(), new MeterConfigRequest()], null, cancellationToken);
        return connection.Meters ??= answers is [[MeterFeaturesReply { Items: [var features] }], [MeterConfigReply, ..]]
            ? MeterSupport.Of(features, connection.Tables)
            : MeterSupport.None;
    }

    private sealed record Entries(
        ValueList<FlowEntry> Rules, ValueList<GroupEntry> Groups, ValueList<MeterEntry> Meters, MeterSupport Support);

    private sealed record Reading(Entries Entries, InstalledTables Tables);
}
