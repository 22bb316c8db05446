using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SwanOrleans.OpenFlow;

/// <summary>The PEM files <c>tls.crt</c>, <c>tls.key</c> and <c>ca.crt</c>, read again when they change. Thread-safe.</summary>
public sealed class TlsFolder
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly string _path;
    private readonly bool _checksPeers;
    private readonly TimeProvider _time;
    private Loaded _loaded;
    private long _lookedAt;

    /// <param name="checksPeers">False when no peer shows a certificate, so that <c>ca.crt</c> is not needed.</param>
    /// <exception cref="IOException">A file is missing or wrong. The message quotes none of them.</exception>
    public TlsFolder(string path, TimeProvider time, bool checksPeers = true)
    {
        (_path, _time, _checksPeers, _lookedAt) = (path, time, checksPeers, time.GetTimestamp());
        _loaded = Load(null);
    }

    public X509Certificate2 Certificate => Current.Identity.TargetCertificate;

    private Loaded Current
    {
        get
        {
            lock (_gate)
            {
                try
                {
                    if (_time.GetElapsedTime(_lookedAt) >= LookEvery)
                    {
                        _lookedAt = _time.GetTimestamp();
                        _loaded = Load(_loaded);
                    }
                }
                catch (IOException)
                {
                    // The files are being replaced, one after another. The old ones serve until the new ones fit.
                }

                return _loaded;
            }
        }
    }

    /// <summary>Has a server show the certificate.</summary>
    public void Present(SslServerAuthenticationOptions server)
    {
        (server.ServerCertificate, server.ServerCertificateSelectionCallback) = (null, null);
        server.ServerCertificateContext = Current.Identity;
    }

    /// <summary>Has a server show the certificate, and ask for one from the authority. No session is resumed past a change.</summary>
    public void Accept(SslServerAuthenticationOptions server)
    {
        Present(server);
        (server.ClientCertificateRequired, server.CertificateChainPolicy, server.AllowTlsResume) = (true, Trust(), false);
    }

    /// <summary>Has a client show the certificate, and expect one from the authority.</summary>
    public void Dial(SslClientAuthenticationOptions client)
    {
        (client.ClientCertificates, client.LocalCertificateSelectionCallback) = (null, null);
        client.ClientCertificateContext = Current.Identity;
        (client.TargetHost, client.CertificateChainPolicy, client.AllowTlsResume) = ("", Trust(), false);
    }

    /// <summary>Downloads are off, so that a stranger's certificate cannot make this process fetch an address.</summary>
    private X509ChainPolicy Trust()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(Current.Roots);
        return policy;
    }

    private Loaded Load(Loaded? before)
    {
        var (certificate, key, authority) = (Read("tls.crt"), Read("tls.key"), _checksPeers ? Read("ca.crt") : "");
        if (before?.Text == certificate + key + authority)
        {
            return before;
        }

        try
        {
            X509Certificate2Collection chain = [], roots = [];
            chain.ImportFromPem(certificate);
            roots.ImportFromPem(authority);

            // Windows cannot use a key for TLS straight from PEM.
            using var pair = X509Certificate2.CreateFromPem(certificate, key);
            var own = OperatingSystem.IsWindows() ? X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null) : new(pair);
            return _checksPeers && roots.Count == 0
                ? throw new IOException($"{Path.Combine(_path, "ca.crt")} holds no certificate. Give the authority's, as PEM.")
                : new(certificate + key + authority, SslStreamCertificateContext.Create(own, chain, offline: true), roots);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new IOException($"In {_path}, the certificates must be PEM, and tls.key the unencrypted key of the first in tls.crt.");
        }
    }

    private string Read(string name)
    {
        try
        {
            return File.ReadAllText(Path.Combine(_path, name));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{Path.Combine(_path, name)} is missing or cannot be read.");
        }
    }

    private sealed class Loaded(string text, SslStreamCertificateContext identity, X509Certificate2Collection roots)
    {
        public string Text => text;

        public SslStreamCertificateContext Identity => identity;

        public X509Certificate2Collection Roots => roots;
    }
}
