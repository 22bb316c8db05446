using System.Security.Cryptography.X509Certificates;
using SwanOrleans.Formats;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Cli.Remote;

/// <summary>Where a silo is, and what it takes to be let in.</summary>
internal sealed class ServerAccess
{
    /// <exception cref="InputException">Others could read the token on its way.</exception>
    public ServerAccess(Uri url, Credential? credential, X509Certificate2Collection? authorities)
    {
        (Url, Credential, Authorities) = (url, credential, authorities);
        if (credential is not null && url.Scheme == Uri.UriSchemeHttp && !IsLoopback)
        {
            throw new InputException(Name, null, "no token is sent over plain http beyond this machine; use https://, or a tunnel");
        }
    }

    public Uri Url { get; }

    public Credential? Credential { get; }

    /// <summary>The roots to trust in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; }

    public string Name => $"{Url.Scheme}://{Url.Authority}";

    public bool IsLoopback => LoopbackOnly.IsLoopback(Url.Host);
}

/// <summary>A token, and the variable or file that it came from. It is no record, so that printing it shows no token.</summary>
internal sealed class Credential(string token, string source)
{
    public string Token => token;

    public string Source => source;
}
