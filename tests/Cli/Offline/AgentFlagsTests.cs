using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class AgentFlagsTests
{
    [Theory]
    [InlineData("", "--controller: it is missing", "--site: it is missing", "--service: it is missing")]
    [InlineData("--controller swan:5480 --service backups", "a silo's address", "such as backups=port:5201")]
    [InlineData("--service a=port:0 --service =port:1 --service b=pid:1", "from 1 to 65535", "A service's name", "cgroup:PATH")]
    [InlineData("--on-exit stay --overhead 256 --opening-rate 0", "clean, block", "0 to 255", "from 1 Mbps")]
    [InlineData("--clean", "no dry run")]
    public async Task Every_mistake_is_named_at_once(string args, params string[] expected)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The agent runs only on Linux.");
        var outcome = await Swan.RunAsync(
            ["agent", "--dry-run", "--interface", "none0", .. args.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.All(expected, text => Assert.Contains(text, outcome.Error, StringComparison.Ordinal));
    }
}
