using System.Net;
using System.Net.Sockets;
using SwanOrleans.Emulation.Remote;

namespace SwanOrleans.Emulation.Tests;

public sealed class ControllerFinderTests
{
    [Fact]
    public async Task A_name_stands_for_all_its_addresses_as_they_change_and_for_the_last_ones_while_it_does_not_resolve()
    {
        string[]? addresses = ["127.0.0.2", "127.0.0.3"];
        var warnings = new List<string>();
        var finder = new ControllerFinder(
            [new DnsEndPoint("silos", 6653), IPEndPoint.Parse("127.0.0.9:1")],
            (_, _) => Task.FromResult(Array.ConvertAll(addresses ?? throw new SocketException(), IPAddress.Parse)),
            warnings.Add);

        Assert.Equal("127.0.0.2:6653 127.0.0.3:6653 127.0.0.9:1", await FindAsync());
        addresses = ["127.0.0.3", "127.0.0.4"];
        Assert.Equal("127.0.0.3:6653 127.0.0.4:6653 127.0.0.9:1", await FindAsync());
        addresses = null;
        await FindAsync();
        Assert.Equal("127.0.0.3:6653 127.0.0.4:6653 127.0.0.9:1", await FindAsync());
        Assert.Contains("silos", Assert.Single(warnings), StringComparison.Ordinal);

        async Task<string> FindAsync() =>
            string.Join(' ', (await finder.FindAsync(TestContext.Current.CancellationToken)).Select(found => $"{found}").Order());
    }
}
