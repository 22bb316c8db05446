using SwanOrleans.Agent.Tests.Support;
using SwanOrleans.Lab;
using SwanOrleans.Rig;

namespace SwanOrleans.Agent.Tests;

public sealed class ControllerTests
{
    [Fact]
    public async Task An_agent_gets_a_real_controllers_link_and_follows_a_change_of_prefixes()
    {
        Assert.SkipWhen(Programs.Find("curl") is null, "Needs curl on the PATH.");
        await using var bed = await Testbed.StartAsync();
        var (network, demands) = (Path.Combine(bed.Folder, "network.yaml"), Path.Combine(bed.Folder, "demands.csv"));
        File.WriteAllText(network, Network("10.2.0.0/16"));
        File.WriteAllText(demands, "source,destination,rate,service\nnyc,ams,1,backups\n");
        var controller = bed.Start([.. SwanProgram.Command, "up", network, demands, "--period", "1s", "--urls", "http://127.0.0.1:5480"]);
        await Eventually.TrueAsync(() => controller.LastLines.Contains(" start ", StringComparison.Ordinal));

        // Nothing listens at the first address.
        bed.ControllerUrl = "http://127.0.0.1:5479";
        await bed.StartAgentAsync("--controller http://127.0.0.1:5480 --service backups=port:5201-5202");
        bed.Traffic.Stream(5201);
        bed.Traffic.Flood(5202, Testbed.Elsewhere);
        await Eventually.TrueAsync(async () => (await bed.RulesAsync()).Contains("rate 20Mbit", StringComparison.Ordinal));
        await bed.ArrivesAsync(5201, dscp: 8, bytes: 1_000_000);
        Assert.Equal([0], (await bed.ArrivedAsync(5202)).Keys);

        await bed.Host.RunAsync($"curl --noproxy '*' -fsS -X PUT 127.0.0.1:5480/api/v1/network -d '{Network("10.2.0.0/16, 10.3.0.0/24")}'");
        await bed.ArrivesAsync(5202, dscp: 8);
        Assert.Equal([8], (await bed.ArrivedAsync(5201)).Keys);
    }

    private static string Network(string prefixes) =>
        $$"""{sites: [{name: ams}, {name: nyc, prefixes: [{{prefixes}}]}], links: [{from: ams, to: nyc, capacity: 20}]}""";
}
