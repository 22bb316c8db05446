using System.Net.NetworkInformation;
using System.Text.Json;
using SwanOrleans.Rig;
using static SwanOrleans.Lab.Tests.Labs;

namespace SwanOrleans.Lab.Tests;

public sealed class LabCommandTests
{
    private readonly string _name = Options().Name;

    private string[] Namespaces => Directory.Exists("/run/netns") ? Directory.GetFiles("/run/netns", $"{_name}.*") : [];

    [Fact]
    public async Task A_lab_adds_no_device_to_this_machine_and_is_gone_when_it_is_stopped()
    {
        var devices = Devices();
        await using var lab = await StartAsync(Pair, "--hosts", "2");
        using var report = JsonDocument.Parse(File.ReadAllText(lab.LogPath));

        Assert.Equal(
            [$"{_name}.a.h1 10.1.0.1", $"{_name}.a.h2 10.1.0.2", $"{_name}.b.h1 10.2.0.1", $"{_name}.b.h2 10.2.0.2"],
            report.RootElement.GetProperty("hosts").EnumerateArray()
                .Select(host => $"{host.GetProperty("namespace")} {host.GetProperty("address")}"));
        Assert.Equal(7, Namespaces.Length);
        Assert.Equal(devices, Devices());
        Assert.Contains("is running", (await Assert.ThrowsAsync<IOException>(() => NetworkLab.RemoveAsync(_name))).Message);

        Assert.Equal(0, await lab.StopAsync());
        Assert.Empty(Namespaces);
        Assert.False(Directory.Exists(report.RootElement.GetProperty("ovsRunDir").GetString()));

        static string[] Devices() => [.. NetworkInterface.GetAllNetworkInterfaces().Select(device => device.Name)];
    }

    [Fact]
    public async Task Names_stay_text_and_what_a_killed_lab_left_can_be_removed()
    {
        await using var lab = await StartAsync("""
            sites: [{name: "São Paulo; link delete lo"}, {name: "-- del-br"}, {name: lo}]
            links:
              - {from: "São Paulo; link delete lo", to: "-- del-br", capacity: 20}
              - {from: lo, to: "-- del-br", capacity: 20, oneWay: true}
            """);
        await lab.KillAsync();
        Assert.Contains($"/run/netns/{_name}._1.h1", Namespaces);

        await Programs.RunAsync([.. SwanProgram.Command, "lab", "--remove", "--name", _name]);

        Assert.Empty(Namespaces);
    }

    [Fact]
    public async Task A_namespace_that_no_lab_made_is_left_alone()
    {
        await Programs.RunAsync("ip", "netns", "add", $"{_name}.b.h1");
        var refusal = await Assert.ThrowsAsync<IOException>(() => NetworkLab.StartAsync(Read(Pair), new() { Name = _name }));

        Assert.Contains("no lab made it", refusal.Message);
        await Programs.RunAsync("ip", "netns", "delete", Path.GetFileName(Assert.Single(Namespaces)));
    }

    [Theory]
    [InlineData("{name: a, prefixes: [10.9.0.1/32]}", "The first prefix of a has no room for 1 hosts")]
    [InlineData("{name: a, switches: [{name: a, hostPort: 70000}]}", "a has port 70000")]
    [InlineData("{name: a, switches: [{name: a, address: 'tcp:switch.example:6653'}]}", "a has the address tcp:switch.example:6653")]
    public void A_network_that_no_lab_can_hold_is_refused_with_the_cause(string site, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => new LabLayout(Read(Pair.Replace("{name: a}", site)), new())).Message);

    private async Task<Daemon> StartAsync(string network, params string[] options)
    {
        var (file, log) = (Path.Combine(Folder("command"), "network.yaml"), Path.Combine(Folder("command"), "lab.log"));
        await File.WriteAllTextAsync(file, network, Token);
        File.Delete(log);
        string[] nobody = ["--controller", $"tcp:127.0.0.1:{FreePorts.Next()}", "--api", $"http://127.0.0.1:{FreePorts.Next()}"];
        var lab = new Daemon([.. SwanProgram.Command, "lab", file, "--json", "--name", _name, .. options, .. nobody], log);
        await Eventually.TrueAsync(() => File.ReadAllText(log).EndsWith('\n'));
        Assert.StartsWith("{", lab.LastLines);
        return lab;
    }
}
