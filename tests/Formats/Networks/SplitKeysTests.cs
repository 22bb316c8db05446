namespace SwanOrleans.Formats.Tests.Networks;

public sealed class SplitKeysTests
{
    [Fact]
    public void A_switch_splits_as_its_site_does_unless_it_says_otherwise()
    {
        var network = NetworkFile.Parse(
            """
            sites:
              - {name: a}
              - {name: b, split: Ranges, switches: 2}
              - name: c
                split: ranges
                ranges: 64
                switches: [{name: c1}, {name: c2, ranges: 4}, {name: c3, split: groups}]
              - {name: d, prefixes: 192.0.2.0/26, switches: [{name: d1, split: ranges, ranges: 256}]}
            """,
            "net").Network;

        Assert.Equal([null, 16, 16, 64, 4, null, 256], network.Switches.Select(device => device.Ranges));
        NetworkRoundTripTests.AssertRoundTrip(network);
    }

    [Theory]
    [InlineData("split: hash, ranges: 4", "split is 'hash'; write groups or ranges")]
    [InlineData("split: ranges, ranges: 12", "ranges is '12'; write a power of two from 2 to 256")]
    [InlineData("split: ranges, ranges: 512", "ranges is '512'")]
    [InlineData("ranges: 8", "ranges is 8, but the split is by groups")]
    [InlineData("split: ranges, ranges: 32", "prefix 192.0.2.0/28 has too few addresses for the 32 ranges of 'a'")]
    public void A_fault_is_named(string keys, string expected)
    {
        var text = $"sites: [{{name: a, {keys}}}, {{name: b, prefixes: 192.0.2.0/28}}]";

        Assert.Contains(expected, Assert.Single(Assert.Throws<InputException>(() => NetworkFile.Parse(text, "net")).Faults).Message);
    }
}
