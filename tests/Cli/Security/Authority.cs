using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Tests.Security;

/// <summary>A certificate authority that lives as long as one test. It signs through an intermediate, as most real ones do.</summary>
internal sealed class Authority : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly DateTimeOffset _now = DateTimeOffset.UtcNow;
    private readonly X509Certificate2 _root;
    private readonly X509Certificate2 _issuer;

    public Authority() => _issuer = Make($"issuer {Guid.NewGuid()}", _root = Make($"root {Guid.NewGuid()}", null, true), true);

    /// <param name="trusting">Whose root goes into ca.crt, if not this one's.</param>
    /// <returns>The folder with tls.crt, tls.key and ca.crt.</returns>
    public string Issue(string name, string? folder = null, Authority? trusting = null)
    {
        folder ??= Directory.CreateDirectory(Path.Combine(_folder.Path, $"{Guid.NewGuid()}")).FullName;
        using var leaf = Make(name, _issuer, false);
        File.WriteAllText(Path.Combine(folder, "tls.crt"), $"{leaf.ExportCertificatePem()}\n{_issuer.ExportCertificatePem()}\n");
        File.WriteAllText(Path.Combine(folder, "tls.key"), leaf.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        File.WriteAllText(Path.Combine(folder, "ca.crt"), (trusting ?? this)._root.ExportCertificatePem());
        return folder;
    }

    public TlsFolder Tls(string name, Authority? trusting = null) => new(Issue(name, null, trusting), TimeProvider.System);

    /// <summary>A client that trusts this authority alone, and checks the server's name.</summary>
    public SocketsHttpHandler Handler()
    {
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        trust.CustomTrustStore.Add(_root);
        return new() { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } };
    }

    public void Dispose() => _folder.Dispose();

    private X509Certificate2 Make(string name, X509Certificate2? issuer, bool isAuthority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, true));
        if (name == PeerNames.Silo)
        {
            var names = new SubjectAlternativeNameBuilder();
            names.AddDnsName(name);
            names.AddIpAddress(IPAddress.Loopback);
            request.CertificateExtensions.Add(names.Build());
        }

        var (from, until) = (_now.AddDays(-1), _now.AddDays(1));
        return issuer is null
            ? request.CreateSelfSigned(from, until)
            : request.Create(issuer, from, until, RandomNumberGenerator.GetBytes(8)).CopyWithPrivateKey(key);
    }
}
