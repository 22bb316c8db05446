using Microsoft.Extensions.Options;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using static SwanOrleans.Grains.Events.Severity;

namespace SwanOrleans.Grains.Events;

/// <summary>What befalls links, switches, silos and rounds, in an operator's words. Each is logged here, and not by its caller.</summary>
public sealed class NetworkEvents(EventThrottle events, IOptions<ControlOptions> options)
{
    public void SiloJoined(string silo) => Add("silo-joined", Information, $"Silo {silo} has joined the cluster.", ("silo", silo));

    public void SiloLeft(string silo) => Add("silo-left", Information, $"Silo {silo} has stopped, and left the cluster.", ("silo", silo));

    public void SiloLost(string silo) => Add("silo-lost", Warning, $"Silo {silo} is lost. Its brokers start elsewhere.", ("silo", silo));

    internal void TookOffice(string silo, long epoch) =>
        Add("controller", Information, $"Silo {silo} is the controller, in epoch {epoch}.", ("silo", silo));

    internal void RoundFailed(string reason) =>
        Add("round-failed", Warning, $"The round stopped in a safe state, and is tried until one finishes. {reason}", default);

    internal void LinkDown(string link) => Add("link-down", Warning, $"Link {link} is down.", ("link", link));

    internal void LinkUp(string link) => Add("link-up", Information, $"Link {link} is up.", ("link", link));

    internal void LinkDamped(string link, TimeSpan hold) => Add(
        "link-damped",
        Warning,
        $"Link {link} keeps failing. It is damped for {hold.TotalSeconds} s, and longer if it fails again.",
        ("link", link));

    internal void LinkReleased(string link) =>
        Add("link-released", Information, $"Link {link} has stayed up, and is damped no longer.", ("link", link));

    internal void SwitchLost(string name) =>
        Add("switch-lost", Warning, $"Switch {name} is out of reach. Its traffic stays as it is.", ("switch", name));

    internal void SwitchBack(string name) => Add("switch-back", Information, $"Switch {name} is in reach again.", ("switch", name));

    internal void SwitchMiswired(string name, string fault) =>
        Add("switch-miswired", Warning, $"{fault} The link is out of service until the two agree.", ("switch", name));

    internal void SwitchTampered(string name) => Add(
        "switch-tampered",
        Warning,
        $"Someone else has changed the controller's entries on {name}. The next round repairs them.",
        ("switch", name));

    internal void DrainDone(Drain drain) =>
        Add("drain-done", Information, $"The {drain.Noun()} {drain.Name} is drained.", (drain.Noun(), drain.Name));

    internal void DrainStuck(Drain drain, string reason) =>
        Add("drain-stuck", Warning, $"The drain of {drain.Noun()} {drain.Name} waits. {reason}", (drain.Noun(), drain.Name));

    /// <summary>Live silos share the log, and nobody must pull a cable because a shadow has drained it.</summary>
    private void Add(string kind, Severity severity, string message, (string Key, string? Name) subject) =>
        events.Add(kind, severity, options.Value.IsShadow ? $"In shadow mode: {message}" : message, subject);
}
