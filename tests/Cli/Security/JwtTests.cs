using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using SwanOrleans.Silo.Security;
using static System.Net.HttpStatusCode;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Security;

public sealed class JwtTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Only_a_current_JWT_that_the_provider_signed_for_this_audience_gives_its_role(bool fromFile)
    {
        using RSA key = RSA.Create(2048), foreign = RSA.Create(2048);
        using var folder = new ScratchFolder();
        var modulus = Base64Url.EncodeToString(key.ExportParameters(false).Modulus);
        var keys = JsonSerializer.Serialize(new { keys = new[] { new { kty = "RSA", kid = "1", use = "sig", n = modulus, e = "AQAB" } } });
        await using var provider = await StartProviderAsync(keys);
        var issuer = provider.Urls.Single();
        var options = new JwtOptions(issuer, "swan", fromFile ? folder.Write("keys.json", keys) : null, "groups");
        await using var server = await StartAsync(new() { Security = new() { Jwt = options } });
        var admin = Jwt(["staff", "swan.admin"]);

        Assert.Equal(OK, await server.StatusAsync(admin, "PUT", "network", Live.LiveSystem.OneLink));
        Assert.Equal(OK, await server.StatusAsync(admin, "PUT", "services/mine", """{"class": "elastic"}"""));
        Assert.Equal(OK, await server.StatusAsync(Jwt(["swan.viewer"]), "GET", "services"));
        Assert.Equal(Forbidden, await server.StatusAsync(Jwt(["swan.viewer"]), "DELETE", "services/mine"));
        Assert.Equal(OK, await server.StatusAsync(Jwt(["swan.host:mine"]), "POST", "services/mine/hosts/h/grants", Demand));
        Assert.Equal(Forbidden, await server.StatusAsync(Jwt(["swan.host:other"]), "POST", "services/mine/hosts/h/grants", Demand));
        string[] wrong =
        [
            Jwt(["admin"]), Jwt(["swan.admin"], aud: "another"), Jwt(["swan.admin"], iss: "another"), Jwt(["swan.admin"], minutes: -2),
            Jwt(["swan.admin"], signer: foreign), $"{Encode(new { alg = "none" })}.{admin.Split('.')[1]}.", "a.b.c",
        ];
        await Assert.AllAsync(wrong, async jwt => Assert.Equal(Unauthorized, await server.StatusAsync(jwt, "GET", "services")));
        Assert.DoesNotContain(admin.Split('.')[1], server.Logged(), StringComparison.Ordinal);

        string Jwt(string[] groups, string aud = "swan", string? iss = null, int minutes = 10, RSA? signer = null)
        {
            var exp = DateTimeOffset.UtcNow.AddMinutes(minutes).ToUnixTimeSeconds();
            var text = $"{Encode(new { alg = "RS256", kid = "1" })}.{Encode(new { sub = "me", iss = iss ?? issuer, aud, exp, groups })}";
            var signature = (signer ?? key).SignData(Encoding.ASCII.GetBytes(text), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
            return $"{text}.{Base64Url.EncodeToString(signature)}";
        }
    }

    private static string Encode(object part) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(part));

    private static async Task<WebApplication> StartProviderAsync(string keys)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        var app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", () => new { issuer = app.Urls.Single(), jwks_uri = $"{app.Urls.Single()}/keys" });
        app.MapGet("/keys", () => keys);
        await app.StartAsync(Cancellation);
        return app;
    }
}
