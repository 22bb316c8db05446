using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using SwanOrleans.Cli.Commands;
using SwanOrleans.Cli.Help;
using SwanOrleans.Formats;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Cli;

/// <summary>The root of the command line. Bad usage and bad input end here, as messages and exit code 2.</summary>
internal static class SwanCommand
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(20);

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var parsed = Parse(args, terminal);
        if (UsageFaults(parsed, args) is [_, ..] faults)
        {
            faults.ForEach(terminal.Fail);
            terminal.Error.WriteLine($"See '{Spelt(parsed.CommandResult)} --help'.");
            return ExitCode.BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeToStop,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (InputException error)
        {
            terminal.Fail(error);
            return ExitCode.BadInput;
        }
        catch (SolverException error)
        {
            terminal.Fail(error.Message);
            return ExitCode.No;
        }
    }

    public static ParseResult Parse(string[] args, Terminal terminal)
    {
        var groups = Groups(terminal);
        var root = new RootCommand("Traffic engineering for a wide-area network, after SWAN.");
        groups.SelectMany(group => group.Commands).ToList().ForEach(root.Add);
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples(groups);

        // Without response files, an argument that begins with @ is a file name like any other.
        return root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>The command as it is typed, such as <c>swan tokens create</c>.</summary>
    public static string Spelt(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{Spelt(parent)} {result.Command.Name}" : "swan";

    private static ImmutableArray<CommandGroup> Groups(Terminal terminal)
    {
        return
        [
            Group(
                "Run the system",
                UpCommand.Create, ServeCommand.Create, AgentCommand.Create, EmulateCommand.Create, LabCommand.Create),
            Group(
                "Operate a running cluster",
                StatusCommand.Create, ApplyCommand.Create, ServicesCommand.Create, TokensCommand.Create, DrainCommand.Create,
                UndrainCommand.Create, PauseCommand.Create, ResumeCommand.Create, EventsCommand.Create, ExportCommand.Create,
                ImportCommand.Create),
            Group(
                "Work offline, on files",
                CheckCommand.Create, PlanCommand.Create, WhatIfCommand.Create, UpdateCommand.Create, VerifyCommand.Create,
                SimulateCommand.Create, ConvertCommand.Create, GenerateCommand.Create),
        ];

        CommandGroup Group(string heading, params Func<Terminal, Command>[] makers) =>
            new(heading, [.. makers.Select(make => make(terminal))]);
    }

    private static IEnumerable<string> OptionsOf(CommandResult result) => result.Command.Options
        .Concat((result.Parent as CommandResult)?.Command.Options.Where(option => option.Recursive) ?? []).Select(option => option.Name);

    public static List<string> UsageFaults(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;

        // The parser takes an unknown option for a file name wherever one would fit.
        var options = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .Where(token => token is ['-', _, ..] && !args.Contains("--"))
            .Select(token => Spelling.Unknown("option", token.Split('=')[0], OptionsOf(parsed.CommandResult), "remove it"))
            .ToList();
        if (options is not [])
        {
            return options;
        }

        // What is left over may be a token, or the rest of a connection string.
        if (command.Name == "serve" && parsed.UnmatchedTokens is not [])
        {
            return ["serve takes only options, each with one value; put quotes round a value that has spaces"];
        }

        return command.Subcommands.Count > 0 && parsed.Errors is not [] && parsed.UnmatchedTokens is [var word, ..]
            ? [Spelling.Unknown("command", word, command.Subcommands.Select(known => known.Name), "choose one from the help")]
            : [.. parsed.Errors.Select(error => error.Message)];
    }
}
