using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Networks;

public sealed class NetworkRoundTripTests
{
    [Fact]
    public void A_network_is_read_back_as_it_was_written() => AssertRoundTrip(Samples.Network);

    [Fact]
    public void Directions_of_unequal_capacity_keep_their_names_and_ports() =>
        AssertRoundTrip(Samples.Network.WithCapacities(wire => wire.From == "oslo" ? 0 : wire.CapacityMbps));

    internal static void AssertRoundTrip(Network network)
    {
        var again = NetworkFile.Parse(NetworkFile.ToJson(network), "written").Network;

        Assert.Equal(network.Wires.ToList(), again.Wires.ToList());
        Assert.Equal(network.Switches, again.Switches);
        Assert.Equal(network.Sites.Select(Describe), again.Sites.Select(Describe));

        static object Describe(Site site) => (site.Name, site.Location, site.Switches.Length, string.Join(' ', site.Prefixes));
    }
}
