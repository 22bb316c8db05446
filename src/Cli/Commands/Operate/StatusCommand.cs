using System.CommandLine;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;

namespace SwanOrleans.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create(Terminal terminal) =>
        new RemoteCommands(terminal).Top(new("status", "Show the controller, its standby and the silos."), RunAsync);

    private static async Task RunAsync(Session session)
    {
        var answer = await session.Api.GetAsync("status");
        var status = answer.As<ClusterStatus>();
        session.Report(answer.Json, () => Write(session.Terminal, status));
    }

    private static void Write(Terminal terminal, ClusterStatus status)
    {
        var (controller, standby) = (status.Controller, status.Standby);
        terminal.WriteText(
            $"The controller is {controller.State}{(controller.Silo is { } name ? $" on {name}" : "")}, in epoch {controller.Epoch}. "
            + $"Rounds finished: {status.Round:N0}.");
        if (status.Pause is { } pause)
        {
            terminal.WriteText($"It is paused, {Wording.Of(pause)}. 'swan resume' lets it go on.");
        }

        if (status.Shadow)
        {
            terminal.WriteText("It is in shadow mode: it computes everything, and touches no switch or grant.");
        }

        terminal.WriteTable(
            ["Silo", "Role", "Address", "Answering"],
            status.Silos.Select(silo => new[] { silo.Name, RoleOf(silo.Name), silo.Address, silo.Answering ? "yes" : "no" }));

        string RoleOf(string silo) => silo == controller.Silo ? "controller" : silo == standby.Silo ? "standby" : "member";
    }
}
