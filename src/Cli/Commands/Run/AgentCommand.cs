using System.CommandLine;
using SwanOrleans.Agent;
using SwanOrleans.Cli.Agent;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal sealed class AgentCommand
{
    private readonly AgentFlags _flags = new();
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the commands that it would run, and change nothing." };
    private readonly Option<bool> _clean = new("--clean") { Description = "Only remove what an earlier agent left on --interface." };
    private readonly Option<bool> _shadow =
        new("--shadow") { Description = "Only measure, and tell a controller in shadow mode. Nothing is limited or marked." };

    public static Command Create(Terminal terminal)
    {
        var agent = new AgentCommand();
        var command = new Command("agent", "Hold this Linux host's services to their grants, with tc and nftables.");
        agent._flags.Concat([agent._shadow, agent._dryRun, agent._clean]).ToList().ForEach(command.Add);
        command.SetAction((parsed, stopping) => ServerRun.GuardAsync(terminal, () => agent.RunAsync(terminal, parsed, stopping), stopping));
        return command;
    }

    private async Task<int> RunAsync(Terminal terminal, ParseResult parsed, CancellationToken stopping)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new InputException("agent", null, "it runs only on Linux; a .NET service can use GrantLimiter instead");
        }

        if (parsed.GetValue(_clean))
        {
            await (parsed.GetValue(_dryRun)
                ? throw new InputException(_clean.Name, null, $"it has no dry run; leave out {_dryRun.Name}")
                : HostAgent.CleanAsync(parsed.GetRequiredValue(_flags.Interface)));
            return ExitCode.Success;
        }

        var (options, silos, host, tokens, authorities) = _flags.Read(parsed);
        var isShadow = parsed.GetValue(_shadow);
        if (isShadow && options.BlocksOnExit)
        {
            throw new InputException(_shadow.Name, null, "it blocks nothing, also when it stops; leave out --on-exit block");
        }

        using var http = AgentHttp.CreateClient(authorities);
        var controller = new ControllerClient(http, silos, host, tokens.Of);
        IAgent agent = isShadow
            ? new ShadowAgent(options, controller, TimeProvider.System, terminal.Warn)
            : new HostAgent(options, controller, TimeProvider.System, terminal.Warn);
        if (parsed.GetValue(_dryRun))
        {
            return await DescribeAsync(terminal, agent, stopping);
        }

        await agent.RunAsync(Announce, stopping);
        return ExitCode.Success;

        void Announce()
        {
            var services = string.Join(", ", options.Services.Select(service => service.Name));
            var site = Printable.Escape(options.Site);
            var job = isShadow ? "Measuring the traffic" : "Enforcing the grants";
            terminal.Error.WriteLine($"{job} of {services} on {options.Interface}, as {host} at {site}.");
            Systemd.NotifyReady();
        }
    }

    private static async Task<int> DescribeAsync(Terminal terminal, IAgent agent, CancellationToken stopping)
    {
        try
        {
            terminal.Out.WriteLine(await agent.DescribeAsync(stopping));
            return ExitCode.Success;
        }
        catch (HttpRequestException failure)
        {
            terminal.Fail($"A dry run needs the sites' prefixes from the controller. {failure.Message}");
            return ExitCode.BadInput;
        }
    }
}
