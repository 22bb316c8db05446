using System.Text.RegularExpressions;
using SwanOrleans.Cli;
using SwanOrleans.Manual.Tests.Pages;
using SwanOrleans.Manual.Tests.Shell;
using Xunit.Sdk;
using Xunit.v3;

[assembly: Parallelization(Mode = ParallelMode.All)]

namespace SwanOrleans.Manual.Tests;

public sealed partial class CommandTests
{
    public static TheoryData<string> Pages =>
        [.. Page.All.Where(page => ShellLine.Of(page).Any(line => line.IsRun)).Select(page => page.Name)];

    private static IEnumerable<Example> Examples => Page.All.SelectMany(page => page.Examples);

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task The_commands_of_a_page_succeed(string page)
    {
        var (exitCode, output) = await Sandbox.RunAsync(Page.Named(page));

        Assert.True(exitCode == 0, $"{page} ends:\n{string.Join('\n', output.Split('\n').TakeLast(20))}");
    }

    [Fact]
    public void A_swan_command_that_is_not_run_is_one_that_the_parser_takes()
    {
        var commands = Page.All.SelectMany(ShellLine.Of).Where(line => !line.IsRun)
            .SelectMany(line => line.SwanCommands, (line, args) => (line.Place, Args: args)).ToList();

        Assert.NotEmpty(commands);
        Assert.All(commands, command => Assert.Empty(
            SwanCommand.UsageFaults(SwanCommand.Parse(command.Args, new Terminal(Stream.Null, TextWriter.Null)), command.Args)));
    }

    [Fact]
    public void No_command_escapes_in_a_block_of_another_language() => Assert.Empty(Examples
        .Where(example => example is { Language: not "sh", IsRun: true })
        .Where(example => example.Language is "bash" or "shell" or "console" || Command().IsMatch(example.Text))
        .Select(example => example.Place));

    [Fact]
    public void Every_marker_is_understood_and_applies() => Assert.All(Examples, example =>
    {
        Assert.Empty(example.UnknownMarkers);
        Assert.All(example.Exemptions, start => Assert.Matches($@"(?m)^\s*{Regex.Escape(start)}", example.Text));
    });

    [GeneratedRegex(@"^(\$ |(sudo|swan|curl|dotnet) )", RegexOptions.Multiline)]
    private static partial Regex Command();
}
