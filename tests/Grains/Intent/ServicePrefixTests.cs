using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Intent;

public sealed class ServicePrefixTests
{
    [Theory]
    [InlineData("10.1.0.1/16")]
    [InlineData("10.1.0.0")]
    [InlineData("010.1.0.0/16")]
    [InlineData("2001:db8::/32")]
    public void Only_a_plain_IPv4_prefix_is_taken(string prefix) =>
        Assert.Contains(prefix, Assert.Single(ServiceRules.Faults(With("s", "10.9.0.0/24", prefix))), StringComparison.Ordinal);

    [Fact]
    public void Their_number_is_bounded() =>
        Assert.Single(ServiceRules.Faults(With("s", [.. Enumerable.Range(0, 65).Select(third => $"10.1.{third}.0/24")])));

    [Fact]
    public void Prefixes_may_overlap_only_across_classes()
    {
        Service[] services =
        [
            With("wide", "10.1.0.0/16"), With("apart", "10.2.0.0/16"), With("bulk", "10.0.0.0/8") with { Class = TrafficClass.Background },
        ];
        Assert.Empty(ServicePrefixes.Overlaps(services));

        Assert.Equal(2, ServicePrefixes.Overlaps([With("new", "10.1.0.0/24", "10.1.9.0/24"), .. services])
            .Count(fault => fault.Contains("10.1.0.0/16 of 'wide'", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_intent_has_the_later_format_only_while_an_earlier_release_would_lose_something()
    {
        var plain = new IntentDocument(1, null, [With("s")], new());
        IntentDocument[] intents =
        [
            plain,
            plain with { Services = [With("s", "10.1.0.0/16")] },
            plain with { Policy = new() { Bursts = 1 } },
            plain with { Policy = new() { BurstPenalty = 1.1 } },
            plain with { NetworkFile = Stored("sites: [{name: '\"riskGroups\":'}]") },
            plain with { NetworkFile = Stored("sites: [{name: a}]\nriskGroups: [{name: g, members: [a]}]") },
            plain with { Pause = new("ann", default, null) },
        ];

        Assert.Equal([1, 3, 3, 3, 1, 4, 5], intents.Select(intent => IntentRecord.Of(intent).Format));

        static string Stored(string network) => Formats.NetworkFile.ToJson(Formats.NetworkFile.Parse(network, "network").Network);
    }

    [Fact]
    public void They_cross_between_silos_and_count_in_a_comparison()
    {
        using var services = new ServiceCollection().AddSerializer().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();
        var service = With("s", "10.1.0.0/16");

        Assert.Equal(service, serializer.Deserialize<Service>(serializer.SerializeToArray(service)));
        Assert.NotEqual(service, With("s"));
    }

    private static Service With(string name, params ImmutableArray<string> prefixes) =>
        new(name, TrafficClass.Elastic, 1) { Prefixes = prefixes };
}
