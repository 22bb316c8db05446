using SwanOrleans.Agent.Tests.Support;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Tests;

public sealed class SelectorTests
{
    [Fact]
    public async Task Ports_and_users_select_traffic_to_other_sites_and_nothing_else()
    {
        await using var bed = await Testbed.StartAsync();
        var many = Enumerable.Range(0, 500).Select(n => new SiteAddresses($"s{n}", [$"10.{4 + (n / 256)}.{n % 256}.0/24"]));
        bed.Controller.Sites = [.. many, .. bed.Controller.Sites];
        await bed.StartAgentAsync(
            "--service backups=port:6001-6004 --service backups=source-port:7000 --service sync=user:1001 --service sync=user:root");
        bed.Traffic.Flood(6001, user: 1002);
        bed.Traffic.Flood(6002, user: 1001);
        bed.Traffic.Flood(6003, Testbed.Neighbour);
        bed.Traffic.Flood(6004, Testbed.Elsewhere);
        bed.Traffic.Flood(6005, user: 1002);
        bed.Traffic.Flood(6006, user: 1002, fromPort: 7000);
        bed.Traffic.Flood(6007, user: 1001);

        // The agent is root too, and its controller is at nyc.
        bed.Traffic.Flood(6008);

        foreach (var (port, dscp) in new[] { (6001, 8), (6002, 8), (6003, 0), (6004, 0), (6005, 0), (6006, 8), (6007, 10), (6008, 10) })
        {
            await bed.ArrivesAsync(port, dscp);
            Assert.Equal([dscp], (await bed.ArrivedAsync(port)).Keys);
        }
    }

    [Fact]
    public async Task What_a_user_leaves_in_a_closed_socket_is_still_the_users()
    {
        await using var bed = await Testbed.StartAsync();
        await bed.StartAgentAsync("--service sync=user:1001");
        using (var socket = await bed.Traffic.ConnectAsync(5201, user: 1001))
        {
            socket.SendBufferSize = 200_000;
            await socket.SendAsync(new byte[300_000], TestContext.Current.CancellationToken);
        }

        await Eventually.TrueAsync(async () => (await bed.ArrivedAsync(5201)).Values.Sum() >= 300_000);
        Assert.InRange((await bed.ArrivedAsync(5201))[10], 290_000, long.MaxValue);
    }

    [Fact]
    public async Task A_cgroup_is_followed_when_it_is_made_and_made_again()
    {
        await using var bed = await Testbed.StartAsync();
        var mount = File.ReadLines("/proc/self/mounts").Select(line => line.Split(' '))
            .FirstOrDefault(fields => fields[2] == "cgroup2" && fields[3].StartsWith("rw", StringComparison.Ordinal))?[1];
        Assert.SkipWhen(mount is null, "Needs a writable hierarchy of cgroup v2.");
        var name = $@"swan-test\x2d{Guid.NewGuid():N}.slice";
        var agent = await bed.StartAgentAsync($"--service backups=cgroup:{name}");
        Assert.Contains("warning: There is no cgroup", agent.LastLines, StringComparison.Ordinal);
        bed.Traffic.Flood(6000);

        foreach (var port in new[] { 6001, 6002 })
        {
            var below = Directory.CreateDirectory(Path.Combine(mount, name, "logs.service"));
            var sender = bed.Start("bash", "-c", $"""
                echo $$ > '{below}/cgroup.procs'
                for n in $(seq 1200); do echo > /dev/udp/{Testbed.Nyc}/{port}; sleep 0.1; done
                """);
            try
            {
                await bed.ArrivesAsync(port, dscp: 8);
            }
            finally
            {
                await sender.KillAsync();
                await Eventually.TrueAsync(() => File.ReadAllText(Path.Combine(below.FullName, "cgroup.procs")) is "");
                below.Delete();
                below.Parent!.Delete();
            }
        }

        Assert.Equal([0], (await bed.ArrivedAsync(6000)).Keys);
    }

    [Fact]
    public async Task A_port_selects_what_the_host_forwards_for_a_container()
    {
        await using var bed = await Testbed.StartAsync();
        using var container = new UnnamedNamespace();
        await bed.Host.RunAsync($"""
            echo 1 > /proc/sys/net/ipv4/ip_forward
            ip link add inner up type veth peer eth0 netns {container.Path}
            ip address add 10.1.9.1/24 dev inner
            """);
        await container.RunAsync("ip link set eth0 up; ip address add 10.1.9.2/24 dev eth0; ip route add default via 10.1.9.1");
        await bed.StartAgentAsync("--service backups=port:5201");
        bed.Traffic.Flood(5201, from: container);

        await bed.ArrivesAsync(5201, dscp: 8);
        Assert.Equal([8], (await bed.ArrivedAsync(5201)).Keys);
    }
}
