using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.Pacing;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>Has the switches read, and notes which links and switches have come or gone.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class Surveyor(
    RoundRunner rounds, LinkWatch links, RoundPacer pacer, NetworkEvents events, ControlOptions options, TimeProvider time)
{
    private (Network? Network, long Since) _awaited;
    private List<string> _lost = [];

    /// <summary>Switches get time to connect, as they do for a new network.</summary>
    public void AwaitSwitches() => _awaited = default;

    /// <returns>Null while a switch that has never been read may yet connect. Another survey has then been asked for.</returns>
    public async Task<NetworkView?> SurveyAsync(OperatorIntent intent, Network network, CancellationToken cancellationToken)
    {
        var startedAt = time.GetTimestamp();
        links.BeginSurvey(network);
        var view = await rounds.SurveyAsync(intent, network, cancellationToken);
        pacer.LinksChanged(links.EndSurvey(view));
        cancellationToken.ThrowIfCancellationRequested();
        _awaited = _awaited.Network == network ? _awaited : (network, startedAt);
        var graceLeft = options.ConnectGrace - time.GetElapsedTime(_awaited.Since);
        if (graceLeft > TimeSpan.Zero && view.Unread is not null)
        {
            // Each switch asks for a round as it connects.
            pacer.Trigger.Request(RoundCause.Switch, graceLeft);
            return null;
        }

        var before = _lost;
        _lost = [.. view.Reports.Values.Where(report => !report.IsReachable).Select(report => report.Name)];
        _lost.Except(before).ToList().ForEach(events.SwitchLost);
        before.Except(_lost).Where(view.Reports.ContainsKey).ToList().ForEach(events.SwitchBack);
        return view;
    }
}
