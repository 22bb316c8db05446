using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>
/// Sends meters and burst routes. None of it changes what is counted on a link, so only safety rule 2 orders it: a burst route gets
/// traffic when its tunnels are whole.
/// </summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class ExcessUpdate(NetworkView view, SwitchQueues switches)
{
    /// <summary>Goes as far as it can. A rule whose tunnels could not be laid stays as it is.</summary>
    /// <exception cref="Rounds.RoundFailedException">The guard refused an operation.</exception>
    public Task RunAsync(IReadOnlyCollection<ExcessChange> changes)
    {
        if (changes.Count == 0)
        {
            return Task.CompletedTask;
        }

        var limits = new SafetyLimits { SiteOf = name => view.Network.SiteOf(name).Name, Costs = new() { PerTunnelStart = 0 } };
        var gate = new OperationGate(Installed(), limits, view.FreeEntries(), new(view.Network));
        return Task.WhenAll(changes.Select(change => ApplyAsync(change, gate)));
    }

    /// <summary>The whole burst tunnels, as flows that send nothing.</summary>
    private Plan Installed() => new(
        [.. view.Network.Wires.Select(wire => wire.ToLink())],
        [.. view.Reports.Values.SelectMany(report => report.Table?.Ingress ?? [], (report, rule) => new PlannedFlow(
                new Flow(new FlowKey(report.Name, rule.Destination, rule.Class), 0),
                0,
                [.. view.BurstLabels(report.Name, rule).Keys.Select(route => new Tunnel(route, 0))]))
            .Where(planned => !planned.Tunnels.IsEmpty)]);

    private async Task ApplyAsync(ExcessChange change, OperationGate gate)
    {
        var laid = await Task.WhenAll(change.Labels.Select(async label =>
        {
            gate.Pass(label.Add);
            var isDone = await switches.SendAsync(label.Add.Switch, new TableChange { PutLabels = [label.Rule] }, null);
            if (isDone)
            {
                gate.Confirm(label.Add);
            }

            return isDone;
        }));
        if (laid.Contains(false))
        {
            return;
        }

        if (change.Split is not null)
        {
            gate.Pass(change.Split);
        }

        await switches.SendAsync(change.Switch, new TableChange { Ingress = [change.Rule] }, null);
    }
}
