using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace SwanOrleans.OpenFlow;

/// <summary>Who a certificate says that its holder is. Peers are known by name, never by address, and no wildcard counts.</summary>
public static class PeerNames
{
    /// <summary>The DNS name that every silo's certificate has, and no other.</summary>
    public const string Silo = "swan-silo";

    public static bool IsTrusted(SslPolicyErrors errors) =>
        errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch;

    public static bool IsSilo(X509Certificate2 certificate) => DnsNames(certificate).Contains(Silo, StringComparer.OrdinalIgnoreCase);

    /// <summary>Its DNS names or, without any, its common name, which can also hold a name that DNS cannot.</summary>
    internal static string[] Of(X509Certificate2 certificate) =>
        DnsNames(certificate) is [_, ..] names ? names : [certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false)];

    private static string[] DnsNames(X509Certificate2 certificate) =>
        [.. certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>().SelectMany(names => names.EnumerateDnsNames())];
}
