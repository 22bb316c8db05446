using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.OpenFlow;
using SwanOrleans.Rig;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Security;

public sealed class ServeSecurityTests
{
    // It is no connection string, so that a server which is wrongly let through stops before it opens a port.
    private const string Storage = "AccountKey=hidden";

    [Theory]
    [InlineData("--listen 0.0.0.0 --urls http://*:5480", "no-tokens plain-http plain-orleans plain-openflow")]
    [InlineData("--urls http://0.0.0.0:5480", "no-tokens plain-http")]
    [InlineData("--listen 0.0.0.0 --allow-insecure no-tokens,plain-openflow", "plain-orleans")]
    [InlineData("--listen 0.0.0.0 --allow-insecure no-tokens,plain-openflow,plain-orleans", "")]
    [InlineData("--urls http://[::1]:5480", "")]
    public async Task Beyond_loopback_it_names_all_that_is_missing(string args, string missing)
    {
        var outcome = await Swan.RunAsync(["serve", "--storage", Storage, .. args.Split(' ')]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal(missing, string.Join(' ', outcome.Error.Split("--allow-insecure ").Skip(1).Select(rest => rest.Split()[0])));
        Assert.Equal(missing is "", outcome.Error.Contains("no connection string", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--admin-token hidden", "--admin-token")]
    [InlineData("--admin-token=hidden", "--admin-token")]
    [InlineData("--admin-token-file hidden", "readable file")]
    [InlineData("hidden", "only options")]
    [InlineData("--urls https://127.0.0.1:5480", "needs a certificate")]
    [InlineData("--tls nowhere", "tls.crt is missing")]
    [InlineData("--allow-insecure all", "plain-http")]
    [InlineData("--jwt-authority https://localhost", "--jwt-audience")]
    [InlineData("--jwt-authority ftp://localhost --jwt-audience swan", "https://")]
    public async Task A_mistake_is_named_and_no_secret_is_quoted(string args, string expected)
    {
        var outcome = await Swan.RunAsync(["serve", "--storage", Storage, .. args.Split(' ')]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(expected, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_real_silo_serves_HTTPS_takes_up_new_certificates_and_logs_no_secret()
    {
        Assert.SkipWhen(Azurite.Absence is not null, Azurite.Absence ?? "");
        using Authority authority = new(), next = new();
        await using var azurite = await Azurite.StartAsync(cancellationToken: Cancellation);
        var (tls, url) = (authority.Issue(PeerNames.Silo), $"https://127.0.0.1:{FreePorts.Next()}");
        string[] args =
        [
            typeof(SwanCommand).Assembly.Location, "serve", "--tls", tls, "--urls", url, "--log-level", "information",
            "--silo-port", $"{FreePorts.Next()}", "--gateway-port", $"{FreePorts.Next()}", "--openflow-port", $"{FreePorts.Next()}",
        ];
        List<string> secrets = [Admin, azurite.ConnectionString.Split("AccountKey=")[1].Split(';')[0]];
        secrets.Add(File.ReadLines(Path.Combine(tls, "tls.key")).ElementAt(2));
        using var silo = Process.Start(new ProcessStartInfo("dotnet", args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SWAN_ADMIN_TOKEN"] = Admin, ["SWAN_STORAGE"] = azurite.ConnectionString },
        })!;
        var output = Task.WhenAll(silo.StandardOutput.ReadToEndAsync(Cancellation), silo.StandardError.ReadToEndAsync(Cancellation));
        try
        {
            await Eventually.TrueAsync(async () => silo.HasExited || await IsReadyAsync(authority, url));
            using var http = new HttpClient(authority.Handler()) { DefaultRequestHeaders = { Authorization = new("Bearer", Admin) } };
            using var made = await http.PostAsJsonAsync($"{url}/api/v1/tokens", new { name = "n", role = "viewer" }, Cancellation);
            secrets.Add((await made.Content.ReadFromJsonAsync<JsonElement>(Cancellation)).GetProperty("token").GetString()!);
            http.DefaultRequestHeaders.Authorization = new("Bearer", secrets[^1] + "x");
            Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{url}/api/v1/status", Cancellation)).StatusCode);

            Assert.False(await IsReadyAsync(next, url));
            next.Issue(PeerNames.Silo, tls);
            await Eventually.TrueAsync(() => IsReadyAsync(next, url));
        }
        finally
        {
            silo.Kill();
            TestContext.Current.TestOutputHelper?.Write(string.Concat(await output));
        }

        var log = string.Concat(await output);
        Assert.Contains(url, log, StringComparison.Ordinal);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, log, StringComparison.Ordinal));
    }

    private static async Task<bool> IsReadyAsync(Authority trusted, string url)
    {
        using var http = new HttpClient(trusted.Handler());
        try
        {
            return (await http.GetAsync($"{url}/readyz", Cancellation)).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
