using System.CommandLine;
using System.Net;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Commands;

internal sealed class DrainCommand
{
    public const string NameHelp = "A switch, or a link by its two switches. Quote a link: 'ams>nyc'.";

    private readonly Argument<string?> _name = new("link-or-switch") { Description = NameHelp, Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show what it would cost, and change nothing." };
    private readonly Option<bool> _wait = new("--wait") { Description = "Return when no traffic is left on it." };
    private readonly Option<TimeSpan> _timeout =
        SharedOptions.Duration("--timeout", "Wait this long at most, then exit with 1. [default: 5m]");

    public static Command Create(Terminal terminal)
    {
        var drain = new DrainCommand();
        var command = new Command("drain", "Move traffic off a link or switch, and keep it off. Without a name, list the drains.")
        {
            drain._name, drain._dryRun, drain._wait, drain._timeout,
        };
        return new RemoteCommands(terminal).Top(command, drain.RunAsync);
    }

    /// <summary>No switch has a <c>&gt;</c> in its name, and every link has.</summary>
    public static Drain Named(string name) => new(name.Contains('>') ? DrainKind.Link : DrainKind.Switch, name);

    private static async Task ListAsync(Session session)
    {
        var answer = await session.Api.GetAsync("drains");
        var rows = answer.As<DrainStatus[]>()
            .Select(drain => new[] { Wording.Word(drain.Kind), drain.Name, Wording.Word(drain.State), drain.Reason ?? "" });
        session.Report(answer.Json, ["Kind", "Name", "State", "Stuck because"], [.. rows], "Nothing is drained.");
    }

    private static async Task CostAsync(Session session, Drain drain)
    {
        // A site or a risk group can fail, so it would get an answer, but it cannot be drained.
        var network = NetworkFile.Parse((await session.Api.GetAsync("network")).Text, "the cluster's network").Network;
        if (DrainRules.Faults(drain, network) is [_, ..] faults)
        {
            throw new ApiException(HttpStatusCode.NotFound, faults);
        }

        var (carriedMbps, failures) = (await session.Api.GetAsync($"whatif?only={ApiClient.Segment(drain.Name)}")).As<WhatIfReport>();
        var (kind, lostMbps, cutOff) = (Wording.Word(drain.Kind), failures[0].LostAfterMbps, failures[0].CutOff);
        var losses = TrafficClasses.ByPriority.Where(one => lostMbps[one] > 0)
            .Select(one => $"{Units.FormatRate(lostMbps[one])} {one.Name()}");
        session.Report(
            new { kind, drain.Name, carriedMbps, lostMbps, cutOff },
            $"Without {kind} {Printable.Quote(drain.Name)} the network would lose "
            + $"{(lostMbps.Total > 0 ? string.Join(" and ", losses) : "nothing")} of the {Units.FormatRate(carriedMbps.Total)} it carries."
            + (cutOff.IsEmpty ? "" : $" That would cut off {string.Join(", ", cutOff)}, so the drain may not finish.")
            + (lostMbps.Interactive > 0 && cutOff.IsEmpty ? " A drain waits while interactive traffic would not fit." : ""));
    }

    private static async Task DrainAsync(Session session, Drain wanted, TimeSpan? patience)
    {
        var status = (await session.Api.GetAsync("status")).As<ClusterStatus>();
        var drain = (await session.Api.SendAsync(HttpMethod.Put, ApiClient.Route(wanted))).As<Drain>();
        if (status.Pause is not null || status.Shadow)
        {
            session.Terminal.Warn($"no traffic moves while the controller is {(status.Shadow ? "in shadow mode" : "paused")}");
        }

        var state = Wording.Word(
            patience is { } limit ? (await DrainWatch.WaitAsync(session, drain, limit, TimeProvider.System)).State : WireState.Draining);
        var kind = Wording.Word(drain.Kind);
        session.Report(new { kind, drain.Name, state }, $"The {kind} {Printable.Quote(drain.Name)} is {state}.");
    }

    private Task RunAsync(Session session)
    {
        var parsed = session.Parsed;
        var patience = parsed.GetOptional(_timeout) ?? (parsed.GetValue(_wait) ? TimeSpan.FromMinutes(5) : null);
        return (parsed.GetValue(_name), parsed.GetValue(_dryRun), patience) switch
        {
            (null, false, null) => ListAsync(session),
            (null, _, _) => throw new InputException("drain", null, "these options need a link or switch; name one"),
            ({ } name, true, null) => CostAsync(session, Named(name)),
            (_, true, _) => throw new InputException(_dryRun.Name, null, "there is nothing to wait for; leave out --wait and --timeout"),
            ({ } name, _, _) => DrainAsync(session, Named(name), patience),
        };
    }
}
