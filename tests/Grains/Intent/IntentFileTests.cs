using System.Text.Json;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Intent;

public sealed class IntentFileTests
{
    private const int Most = 100;

    private const string Pair = """
        network:
          sites: [{name: a}, {name: b}]
          links: [{from: a, to: b, capacity: 100}]
        services: [{name: s, class: elastic}]
        drains: [{kind: link, name: a>b}, {kind: switch, name: b}]
        """;

    private static readonly IntentDocument Empty = new(0, null, [], new());

    /// <summary>Texts that YAML or JSON could take for something else.</summary>
    private static readonly string[] Awkward =
    [
        "null", "~", "NO", "010", "1e3", "a: b", "#c", "- d", "[e]", "'f'", "\"g\"", "h\\n",
        "Zürich", "東京", "🦢", "<<", "*i", "j\u2028k", "l/m",
    ];

    [Fact]
    public void An_export_imports_into_an_empty_server_as_exactly_the_same()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var intent = Generate(new Random(seed));
            var json = IntentFile.ToJson(intent);
            foreach (var text in new[] { json, DocumentFields.ToYaml(json) })
            {
                var copy = Import(Empty, text);
                Assert.Equal((seed, json, IntentTags.Of(intent)), (seed, IntentFile.ToJson(copy), IntentTags.Of(copy)));
                Assert.Empty(IntentDiff.Between(intent, copy));
            }
        }
    }

    [Fact]
    public void Whatever_an_import_alters_shows_as_a_difference_with_a_short_record()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (before, after) = (Generate(new Random(seed)), Generate(new Random(seed + 1000)));
            IntentDocument[] edits =
            [
                before with { NetworkFile = after.NetworkFile ?? before.NetworkFile },
                before with { Services = after.Services },
                before with { Policy = after.Policy },
                before with { Drains = [.. before.Drains.Reverse()] },
                before with { Pause = after.Pause },
            ];
            Assert.All(edits, edit =>
            {
                var differences = IntentDiff.Between(before, edit);
                Assert.Equal(IntentTags.Of(before) == IntentTags.Of(edit), differences.IsEmpty);
                Assert.InRange(ChangeText.Of(differences, isImport: true).Length, 1, 1000);
            });
        }
    }

    [Fact]
    public void Every_fault_is_named_with_its_line()
    {
        const string Text = """
            network:
              sites: [{name: a}]
              links: [{from: a, to: x, capacity: 1}]
            services:
              - {name: s, class: elastc}
              - {name: s, class: elastic, weight: 0}
              - {name: t, class: elastic, prefixes: [10.0.0.0/8]}
              - {name: u, class: elastic, prefixes: [10.1.0.0/16]}
            policy: {paths: many, method: slow}
            drains: [{kind: site, name: a}]
            pause: {by: ann}
            tokens: []
            """;
        (int Line, string Word)[] expected =
        [
            (3, "'x'"), (5, "elastc"), (6, "weight"), (6, "twice"), (1, "overlaps"),
            (9, "many"), (9, "slow"), (10, "site"), (11, "since"), (12, "tokens"),
        ];

        var faults = Assert.Throws<InputException>(() => IntentFile.Parse(Text, "f")).Faults;

        Assert.Equal(expected.Length, faults.Length);
        Assert.All(expected, one => Assert.Contains(faults, fault => fault.Line == one.Line && fault.Message.Contains(one.Word)));
    }

    [Theory]
    [InlineData("format: 2\nshadows: []", "format 2 is newer")]
    [InlineData("services: []", "has no network")]
    [InlineData("network: {sites: [{name: a}]}\ndrains: [{kind: switch, name: b}]", "unknown switch 'b'")]
    public void An_import_that_cannot_be_whole_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<Exception>(() => Import(Import(Empty, Pair), text)).Message);

    [Fact]
    public void Applying_keeps_what_importing_removes()
    {
        var before = Import(Empty, Pair);
        var file = IntentFile.Parse("network: {sites: [{name: b}]}\nservices: [{name: t, class: background}]", "f");

        var (applied, imported) = (before.Apply(file, Most), before.Import(file, Most));

        Assert.Equal(["s", "t", "b"], applied.Services.Select(one => one.Name).Concat(applied.Drains.Select(one => one.Name)));
        Assert.Equal(["t"], imported.Services.Select(one => one.Name).Concat(imported.Drains.Select(one => one.Name)));
    }

    private static IntentDocument Import(IntentDocument onto, string text) => onto.Import(IntentFile.Parse(text, "f"), Most);

    private static IntentDocument Generate(Random random)
    {
        var services = Names(0).Select((name, index) => new Service(
            random.Next(4) == 0 ? $" {name} " : name, (TrafficClass)random.Next(3), Math.Pow(10, (12 * random.NextDouble()) - 6))
        {
            Prefixes = [.. Enumerable.Range(0, random.Next(3)).Select(part => $"10.{index}.{part}.0/24")],
        });
        var policy =
            new Policy { Paths = random.Next(1, 1000), Scratch = random.NextDouble() / 2, Bursts = Maybe(1 + random.NextDouble()) };
        var intent = Empty.WithServices(services, Most) with
        {
            Policy = random.Next(2) == 0 ? policy : policy with { Method = "bounded", Steps = 3, MaxLoad = Maybe(1 + random.NextDouble()) },
            Pause = random.Next(2) == 0 ? null : new(
                Names(1)[0], DateTimeOffset.UnixEpoch.AddTicks(random.NextInt64(1L << 54)),
                random.GetItems([null, "", "null", " x: y"], 1)[0]),
        };
        if (random.Next(10) == 0)
        {
            return intent;
        }

        var names = Names(2);
        var sites = names.Select(name => new { name, latitude = 90 * random.NextDouble(), longitude = 1.5, switches = random.Next(1, 3) });
        var links = names
            .Zip(names[1..], (from, to) => new { from, to, capacity = 1e5 * random.NextDouble(), oneWay = random.Next(4) == 0 });
        var riskGroups = new[] { new { name = "duct", members = names[..1] } }[..random.Next(2)];
        var network = NetworkFile.Parse(JsonSerializer.Serialize(new { sites, links, riskGroups }), "network").Network;
        Drain[] drains =
        [
            .. network.Wires.Select(wire => new Drain(DrainKind.Link, wire.Name)),
            .. network.Switches.Select(device => new Drain(DrainKind.Switch, device.Name)),
        ];
        return random.GetItems(drains, random.Next(4)).Aggregate(intent.WithNetwork(network), IntentEdits.AddDrain);

        double? Maybe(double value) => random.Next(2) == 0 ? value : null;

        string[] Names(int least) => [.. Awkward.OrderBy(_ => random.Next()).Take(random.Next(least, 6))];
    }
}
