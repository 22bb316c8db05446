using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Networks;

public sealed class NetworkFileTests
{
    private const string TwoSites = "sites: [{name: a}, {name: b}]\n";

    [Fact]
    public void Defaults_go_by_order_in_the_file()
    {
        var network = Parse("""
            sites: [{name: a}, {name: b}, {name: c}]
            links:
              - {from: a, to: b, capacity: 1 Gbps}
              - {from: b, to: a, capacity: 0, latency: 250 us, oneWay: true}
              - {from: c, to: a, capacity: 5}
            """);

        Assert.Equal([new NetworkSwitch("a", 1, 1), new("b", 2, 1), new("c", 3, 1)], network.Switches);
        Assert.Equal(["10.1.0.0/16", "10.2.0.0/16", "10.3.0.0/16"], Prefixes(network));
        Assert.Equal(
            [
                new Wire("a>b", "a", 2, "b", 2, 1000, 1),
                new("b>a", "b", 2, "a", 2, 1000, 1),
                new("b>a#2", "b", 3, "a", 3, 0, 0.25),
                new("c>a", "c", 2, "a", 4, 5, 1),
                new("a>c", "a", 4, "c", 2, 5, 1),
            ],
            network.Wires.ToList());
    }

    [Fact]
    public void Defaults_skip_what_is_stated_later()
    {
        var network = Parse("""
            sites:
              - {name: a}
              - {name: b, prefixes: [10.1.128.0/24], switches: [{name: b, datapathId: 0x1, hostPort: 2}]}
              - {name: c}
            links:
              - {from: a, to: b, capacity: 1}
              - {from: a, to: c, capacity: 1, fromPort: 2}
            """);

        Assert.Equal([2UL, 1, 3], network.Switches.Select(device => device.DatapathId));
        Assert.Equal(["10.2.0.0/16", "10.1.128.0/24", "10.3.0.0/16"], Prefixes(network));
        Assert.Equal((3u, 3u), (network.Wires[0].FromPort, network.Wires[0].ToPort));
    }

    [Fact]
    public void Prefixes_go_on_past_site_255()
    {
        var network = Parse("sites:\n" + string.Concat(Enumerable.Range(1, 257).Select(n => $"- name: s{n}\n")));

        Assert.Equal(["10.255.0.0/16", "11.0.0.0/16", "11.1.0.0/16"], Prefixes(network).TakeLast(3));
    }

    [Fact]
    public void A_link_between_sites_is_meshed_over_their_switches()
    {
        var network = Parse("""
            sites:
              - {name: a, switches: 2, rules: 750}
              - {name: b, rules: 100, switches: [{name: x}, {name: y, rules: 9}]}
            links: [{from: a, to: b, capacity: 400 Gbps, oneWay: true}]
            """);

        Assert.Equal(["a-1>x", "a-1>y", "a-2>x", "a-2>y"], network.Wires.Select(wire => wire.Name));
        Assert.All(network.Wires, wire => Assert.Equal(100_000, wire.CapacityMbps));
        Assert.Equal([750, 750, 100, 9], network.Switches.Select(device => device.Rules));
    }

    [Fact]
    public void Latency_defaults_to_light_in_fibre()
    {
        var network = Parse("""
            sites: [{name: a, latitude: 0, longitude: 0}, {name: b, latitude: 0, longitude: 90}]
            links: [{from: a, to: b, capacity: 1}]
            """);

        Assert.Equal(50.04, network.Wires[0].LatencyMs, 0.01);
    }

    [Fact]
    public void Anchors_and_merge_keys_are_followed()
    {
        var network = Parse(TwoSites + "links: [&first {from: a, to: b, capacity: 7, latency: 3}, {<<: *first, capacity: 9}]");

        Assert.Equal(new Wire("a>b#2", "a", 3, "b", 3, 9, 3), network.Wires[2]);
    }

    [Fact]
    public void A_site_without_links_gets_a_warning() =>
        Assert.Equal("net:1: site 'a' has no link", Assert.Single(NetworkFile.Parse("sites: [{name: a}]", "net").Warnings));

    [Theory]
    [InlineData("", "empty")]
    [InlineData("[1]", "found a list where a network belongs")]
    [InlineData("sites: [{name: a}", "not valid YAML")]
    [InlineData("{\"sites\": [}", "not valid JSON")]
    [InlineData("sites: [{name: a}]\n---\nsites: [{name: b}]", "second YAML document")]
    [InlineData("format: 2\nnodes: []", "format 2 is newer")]
    [InlineData("sites: []", "sites is empty")]
    [InlineData("sites: [{name: a, name: b}]", "'name' appears twice")]
    [InlineData("sites: [{name: a, rulse: 5}]", "did you mean 'rules'?")]
    [InlineData("sites: [{name: a}, {name: a}]", "'a' is already used")]
    [InlineData("sites: [{name: a, switches: 2}, {name: a-2}]", "'a-2' is already used")]
    [InlineData("sites: [{name: a, switches: [{name: a}, {name: b}]}]", "'a' is already used")]
    [InlineData("sites: [{name: a>b}]", "has a '>'")]
    [InlineData("sites: [{name: 'a#2'}]", "parallel link")]
    [InlineData("sites: [{name: \"a\\e[2J\"}]", "'a\\u001b[2J' has a control character")]
    [InlineData("sites: [{name: a, latitude: 91, longitude: 0}]", "latitude is '91'")]
    [InlineData("sites: [{name: a, latitude: 9}]", "no 'longitude'")]
    [InlineData("sites: [{name: a, switches: 0}]", "switches is '0'")]
    [InlineData("sites: [{name: a, prefixes: ['fd00::/8']}]", "IPv4")]
    [InlineData("sites: [{name: a, prefixes: [10.1.2.3/16]}]", "no host bits")]
    [InlineData("sites: [{name: a, prefixes: [10.0.0.0/8]}, {name: b, prefixes: [10.9.0.0/16]}]", "overlaps 10.0.0.0/8")]
    [InlineData("sites: [{name: a, prefixes: [0.0.0.0/0]}, {name: b}]", "no default prefix is free")]
    [InlineData("sites: [{name: a, switches: [{name: x, datapathId: 16}, {name: y, datapathId: 0x10}]}]", "already belongs to 'x'")]
    [InlineData("sites: [{name: a, switches: [{name: x, datapathId: 0021}]}]", "may be hexadecimal")]
    [InlineData("sites: [{name: a, switches: [{name: x, address: 'tcp:host'}]}]", "tcp:HOST:PORT")]
    [InlineData("sites: [{name: a, switches: [{name: x, address: 'tcp:host:70000'}]}]", "tcp:HOST:PORT")]
    [InlineData(TwoSites + "links: [{from: a, to: B, capacity: 1}]", "did you mean 'b'?")]
    [InlineData(TwoSites + "links: [{from: a, to: a, capacity: 1}]", "both ends")]
    [InlineData(TwoSites + "links: [{from: a, to: b}]", "no 'capacity'")]
    [InlineData(TwoSites + "links: [{from: a, to: b, capacity: -1}]", "capacity is '-1'")]
    [InlineData(TwoSites + "links: [{from: a, to: b, capacity: 1, latency: .nan}]", "latency is '.nan'")]
    [InlineData(TwoSites + "links: [{from: a, to: b, capacity: 1, toPort: 1}]", "its host port")]
    [InlineData(TwoSites + "links: [&l {from: a, to: b, capacity: 1, toPort: 5}, *l]", "port 5 of 'b' is already used")]
    [InlineData("sites: [{name: a}, {name: b, switches: 2}]\nlinks: [{from: a, to: b, capacity: 1, fromPort: 3}]", "states a port")]
    public void A_fault_is_named(string text, string expected) => Assert.Contains(expected, Assert.Single(Faults(text)).Message);

    [Theory]
    [InlineData("sites:\n- {name: a, rules: -1}\n- {name: a}\nlinks:\n- {from: a, to: z, capacity: x}")]
    [InlineData("""
        {"sites": [
          {"name": "a", "rules": -1},
          {"name": "a"}],
         "links": [
          {"from": "a", "to": "z", "capacity": "x"}]}
        """)]
    public void Every_fault_is_listed_with_its_line(string text) => Assert.Equal([2, 3, 5, 5], Faults(text).Select(fault => fault.Line));

    [Fact]
    public void Deep_nesting_is_refused() => Assert.Contains("nested", Faults(new string('[', 100_000))[0].Message);

    [Fact]
    public void Aliases_that_multiply_are_refused()
    {
        var levels = Enumerable.Range(1, 30).Select(n => $"k{n}: &k{n} [*k{n - 1}, *k{n - 1}, *k{n - 1}]\n");

        Assert.Contains("aliases expand", Faults("k0: &k0 x\n" + string.Concat(levels))[0].Message);
    }

    private static Network Parse(string text) => NetworkFile.Parse(text, "net").Network;

    private static IEnumerable<string> Prefixes(Network network) => network.Sites.SelectMany(site => site.Prefixes, (_, p) => p.ToString());

    private static ImmutableArray<InputFault> Faults(string text) => Assert.Throws<InputException>(() => Parse(text)).Faults;
}
