using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow.Tests;

/// <summary>A switch at ams, with links to nyc, which has two prefixes, and to tyo.</summary>
internal static class Sample
{
    public static NetworkSwitch Ams { get; } = new("ams", 1, HostPort: 1);

    public static Site Nyc { get; } = SiteOf(new("nyc", 2, 1), "10.2.0.0/16", "192.0.2.7/32");

    public static Site Tyo { get; } = SiteOf(new("tyo", 3, 1), "10.3.0.0/16");

    public static Network Network { get; } = With(Nyc, Tyo);

    public static IngressRule ToNyc { get; } = new("nyc", TrafficClass.Elastic, [new(16, 2, 3), new(17, 3, 1)]);

    public static IngressRule ToTyo { get; } = new("tyo", TrafficClass.Interactive, [new(18, 3, 1)]);

    public static FlowEntry ForeignRule { get; } = new(
        0, 7, new Match { OtherFields = [new(0x8000_14, [6])] }, 0xbeef, [new OpaqueInstruction(5, [0, 0, 0, 0])]);

    public static Site SiteOf(NetworkSwitch device, params string[] prefixes) =>
        new(device.Name, [device], [.. prefixes.Select(prefix => IPNetwork.Parse(prefix))]);

    public static Network With(params Site[] others) => new(
        [SiteOf(Ams, "10.1.0.0/16"), .. others],
        [new("ams>nyc", "ams", 2, "nyc", 2, 1000, 1), new("tyo>ams", "tyo", 2, "ams", 3, 1000, 1)]);
}
