using System.CommandLine;
using SwanOrleans.Cli.Serve;
using SwanOrleans.Formats;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class SettingsTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    public void Dispose() => File.Delete(_file);

    [Fact]
    public void A_flag_beats_a_variable_which_beats_the_file()
    {
        var options = Read(
            "name: file\nsilo-port: 1\nperiod: 7s", new() { ["SWAN_NAME"] = "variable", ["SWAN_SILO_PORT"] = "2" }, "--name=flag");

        Assert.Equal(("flag", 2, TimeSpan.FromSeconds(7)), (options.Name, options.SiloPort, options.Control.Period));
        Assert.Equal("swan-data", options.DataFolder);
    }

    [Fact]
    public void Shadow_mode_is_set_in_each_of_the_three_ways_and_a_doubtful_value_starts_nothing()
    {
        Assert.True(Read("", [], "--shadow").Control.IsShadow);
        Assert.True(Read("", new() { ["SWAN_SHADOW"] = "true" }).Control.IsShadow);
        Assert.True(Read("shadow: true", []).Control.IsShadow);
        Assert.False(Read("shadow: true", new() { ["SWAN_SHADOW"] = "false" }).Control.IsShadow);
        Assert.Contains("SWAN_SHADOW", Refusal("", new() { ["SWAN_SHADOW"] = "yes" }), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bad_variable_is_named() => Assert.Contains(
        "SWAN_SILO_PORT", Refusal("", new() { ["SWAN_SILO_PORT"] = "tcp://10.0.0.1:11111" }), StringComparison.Ordinal);

    [Theory]
    [InlineData("name: a\nsilo-prot: 1", "silo-port")]
    [InlineData("period: soon", "soon")]
    [InlineData("urls: [a, b]", "one value")]
    [InlineData("- name", "one mapping")]
    [InlineData("name: a\nname: b", "twice")]
    [InlineData("cluster: Swan", "lower-case")]
    [InlineData("storage: x\ndata: y", "--data")]
    public void A_bad_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Refusal(text, []), StringComparison.Ordinal);

    private string Refusal(string text, Dictionary<string, string> variables) =>
        string.Join(' ', Assert.Throws<InputException>(() => Read(text, variables)).Faults);

    private ServerOptions Read(string text, Dictionary<string, string> variables, params string[] args)
    {
        File.WriteAllText(_file, text);
        var (settings, serve) = (new Settings(variables.GetValueOrDefault), new ServeOptions());
        var command = new Command("serve") { settings.File };
        serve.All.ToList().ForEach(command.Add);
        return serve.Read(settings.Complete(new RootCommand { command }.Parse(["serve", "--config", _file, .. args])));
    }
}
