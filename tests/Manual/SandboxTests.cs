using SwanOrleans.Manual.Tests.Pages;
using SwanOrleans.Manual.Tests.Shell;

namespace SwanOrleans.Manual.Tests;

/// <summary>A wrong example is noticed.</summary>
public sealed class SandboxTests
{
    [Theory]
    [InlineData("swan check examples/absent.yaml | cat", "absent.yaml")]
    [InlineData("swan up --period never", "ended before it was ready")]
    [InlineData("curl localhost:5480/api/v1/absent", "404")]
    [InlineData("uname", "command not found")]
    public async Task A_page_fails_at_a_command_that_fails(string command, string complaint)
    {
        var (exitCode, output) = await Sandbox.RunAsync(PageOf($"{command}\necho carried on"));

        Assert.NotEqual(0, exitCode);
        Assert.Contains(complaint, output, StringComparison.Ordinal);
        Assert.DoesNotContain("carried on", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("curl https://swan.example.net/api/v1/status")]
    [InlineData("curl localhost:9090/metrics")]
    [InlineData("swan emulate examples/world.yaml --controller tcp:192.0.2.1:6653")]
    [InlineData("swan serve --silo-port 11111")]
    public void No_script_is_made_of_a_page_that_names_another_server(string command) =>
        Assert.Throws<InvalidDataException>(() => new PageScript(PageOf(command)));

    [Fact]
    public void A_swan_command_is_found_among_the_words_of_the_shell() => Assert.Equal(
        ["plan", "a b.yaml", "--fail", "a>b"],
        ShellLine.Of(PageOf("sudo swan plan \"a b.yaml\" \\\n  --fail 'a>b' > plan.txt # swan up")).Single().SwanCommands.Single());

    private static Page PageOf(string commands) => new("page.md", $"```sh\n{commands}\n```");
}
