using System.CommandLine;
using System.CommandLine.Parsing;
using SwanOrleans.Cli.Commands;
using SwanOrleans.Formats;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Cli;

/// <summary>The root of the command line. Bad usage and bad input end here, as messages and exit code 2.</summary>
internal static class SwanCommand
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(20);

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Traffic engineering for a wide-area network, after SWAN.")
        {
            PlanCommand.Create(terminal),
            WhatIfCommand.Create(terminal),
            UpdateCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            UpCommand.Create(terminal),
            ServeCommand.Create(terminal),
            LabCommand.Create(terminal),
            EmulateCommand.Create(terminal),
            AgentCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            GenerateCommand.Create(terminal),
        };

        // Without response files, an argument that begins with @ is a file name like any other.
        var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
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

    private static string Spelt(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{Spelt(parent)} {result.Command.Name}" : "swan";

    private static List<string> UsageFaults(ParseResult parsed, string[] args)
    {
        var command = parsed.CommandResult.Command;

        // The parser takes an unknown option for a file name wherever one would fit.
        var options = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .Where(token => token is ['-', _, ..] && !args.Contains("--"))
            .Select(token => Spelling.Unknown("option", token.Split('=')[0], command.Options.Select(option => option.Name), "remove it"))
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

        return command is RootCommand && parsed.Errors is not [] && parsed.UnmatchedTokens is [var word, ..]
            ? [Spelling.Unknown("command", word, command.Subcommands.Select(known => known.Name), "choose one from the help")]
            : [.. parsed.Errors.Select(error => error.Message)];
    }
}
