using System.Text;
using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests;

/// <summary>Small files that use every feature of their format, and a way to damage them.</summary>
internal static class Samples
{
    public const string NetworkYaml = """
        format: 1
        sites:
          - {name: oslo, latitude: 59.91, longitude: 10.75, prefixes: [172.16.0.0/12, 192.168.1.0/24], rules: 500}
          - {name: "São Paulo", latitude: -23.55, longitude: -46.63, switches: 3}
          - name: lima
            switches:
              - {name: lima-a, datapathId: 0xffffffffffffff01, hostPort: 3, address: "tcp:[2001:db8::1]:6653"}
              - {name: lima-b, address: "tcp:switch.example:6653"}
        links:
          - &trunk {from: oslo, to: São Paulo, capacity: 100 Gbps}
          - {<<: *trunk, to: lima, latency: 70 ms}
          - {from: lima-a, to: oslo, capacity: 10G, fromPort: 7, toPort: 4, oneWay: true}
          - {from: oslo, to: lima-a, capacity: 2500, fromPort: 4, toPort: 7, oneWay: true}
        """;

    public const string DemandsCsv = """
        time,source,destination,rate,class,service,weight,peak,splittable
        2024-03-01T00:00Z,oslo,lima,1.5 Gbps,elastic,"copy, nightly",2,2 Gbps,false
        2024-03-01 00:05,"São Paulo",oslo,20,,,,,
        """;

    public const string LinksCsv = """
        From,To,Capacity (Gbps),Delay,Length [km]
        oslo,"Washington, DC","1,250.5",38 ms,
        "Washington, DC",lima,10G,,5600
        lima,OSLO,-,,
        """;

    private static readonly string[] Splinters =
    [
        "\"", "'", ",", ":", ": ", "\n", "\r", "\t", " ", "{", "}", "[", "]", "-", "- ", "*", "&", "#", "?", "!", "%", "|", ">", "\\", "\0",
        "---\n", "null", "1e999", "-1", "NaN", "99999999999999999999", "\\ud800", "\ud800", "\\UFFFFFFFF", "*trunk", "%YAML 9", "!<", "0x",
    ];

    public static Network Network { get; } = NetworkFile.Parse(NetworkYaml, "sample").Network;

    public static Plan Plan { get; } = new(
        [new Link("a>b", "a", "b", 1000, 0.1 + 0.2), new Link("a>b#2", "a", "b", 0, 2)],
        [
            new(new Flow("f", "a", "b", TrafficClass.Elastic, 2000) { Weight = 2.5 }, 1 / 3.0, [new(new Route(["a>b"]), 1 / 3.0)]),
            new(new Flow("g", "b", "a", TrafficClass.Interactive, 1e-9) { Splittable = false }, 0, []) { Reason = "no path" },
        ])
    { Timing = new PlanTiming(0.25, 1.5) };

    public static StagedUpdate Update { get; } = new(
        "staged",
        0.9,
        [new([new("f", [new(new Route(["a>b"]), 0.1)])]), new([new("f", [new(new Route(["a>c", "c>b"]), 0.1)])])]);

    public static DynamicUpdate Moves { get; } = new("dynamic", 0.9, [new("f", 50, 150.5, [new(new Route(["a>c", "c>b"]), 0.1)])]);

    public static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static string Damage(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(text.Length + 1);
            var length = random.Next(Math.Min(12, text.Length - at) + 1);
            text = random.Next(10) switch
            {
                0 => text[..at],
                < 3 => text.Remove(at, length),
                < 5 => text.Insert(random.Next(text.Length + 1), text.Substring(at, length)),
                < 7 => text.Remove(at, length).Insert(at, Splinters[random.Next(Splinters.Length)]),
                _ => text.Insert(at, Splinters[random.Next(Splinters.Length)]),
            };
        }

        return text;
    }
}
