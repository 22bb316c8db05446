using System.CommandLine;
using System.CommandLine.Parsing;
using SwanOrleans.Cli.Help;
using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class HelpTests
{
    private static readonly Terminal Nowhere = new(Stream.Null, TextWriter.Null);

    [Fact]
    public async Task Every_commands_help_ends_with_examples()
    {
        var commands = Paths("swan", SwanCommand.Parse([], Nowhere).RootCommandResult.Command).ToList();

        Assert.Equal(commands.Order(), Examples.ByCommand.Keys.Order());
        foreach (var command in commands)
        {
            var outcome = await Swan.RunAsync([.. command.Split(' ')[1..], "--help"]);
            Assert.Equal((command, 0, ""), (command, outcome.ExitCode, outcome.Error));
            Assert.Contains("Usage:", outcome.Out);
            Assert.EndsWith($"\nExamples:\n  {string.Join("\n  ", Examples.ByCommand[command])}\n", outcome.Out);
        }

        static IEnumerable<string> Paths(string path, Command command) =>
            command.Subcommands.SelectMany(inner => Paths($"{path} {inner.Name}", inner)).Append(path);
    }

    [Fact]
    public void Every_example_parses_as_its_command() => Assert.All(Examples.ByCommand, entry => Assert.All(entry.Value, example =>
    {
        var words = CommandLineParser.SplitCommandLine(example.Replace('\'', '"'));
        string[] args = [.. words.SkipWhile(word => word != "swan").Skip(1).TakeWhile(word => word != ">")];
        var parsed = SwanCommand.Parse(args, Nowhere);

        Assert.Empty(SwanCommand.UsageFaults(parsed, args));
        Assert.StartsWith(entry.Key, SwanCommand.Spelt(parsed.CommandResult));
    }));

    [Fact]
    public async Task The_roots_help_has_its_commands_in_groups() =>
        Assert.Matches(@"(?s)Run the system:\n  up .*cluster:\n  status .*files:\n  check ", (await Swan.RunAsync()).Out);
}
