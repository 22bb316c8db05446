using System.Net;
using System.Net.Sockets;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Tests.Operate;

public sealed class ConnectionTests
{
    /// <summary>It only reads the address, and connects to nothing.</summary>
    [Theory]
    [InlineData("http://swan.invalid", true, true)]
    [InlineData("http://swan.invalid", false, false)]
    [InlineData("https://swan.invalid", true, false)]
    [InlineData("http://localhost:1", true, false)]
    [InlineData("http://[::1]:1", true, false)]
    public void A_token_stays_off_plain_http_beyond_this_machine(string url, bool hasToken, bool isRefused) => Assert.Equal(
        isRefused, Record.Exception(() => new ServerAccess(new(url), hasToken ? new("token", "a test") : null, null)) is InputException);

    [Fact]
    public async Task A_server_that_is_not_running_gets_one_line_with_the_cure()
    {
        using var silent = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        silent.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var outcome = await OperatedServer.RunAsync($"http://{silent.LocalEndPoint}", [], "status", "--json");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Matches($@"\Aerror: cannot reach http://{silent.LocalEndPoint} .*--server or SWAN_SERVER\n\z", outcome.Error);
    }

    [Theory]
    [InlineData(503, """{"faults": ["Storage is down."]}""", "may or may not have been stored. Storage is down.")]
    [InlineData(502, "<html>Bad gateway</html>", "answered 502; check that it is a silo")]
    public void A_refusal_is_one_line(int status, string body, string words)
    {
        var refusal = ApiException.Refused(new(new("http://localhost:1"), null, null), HttpMethod.Put, (HttpStatusCode)status, body);

        Assert.Contains(words, Assert.Single(refusal.Faults));
    }
}
