using System.Net;

namespace SwanOrleans.OpenFlow;

public static class SwitchAddress
{
    internal static bool IsLoopback(EndPoint address) =>
        address is DnsEndPoint { Host: "localhost" } || (address is IPEndPoint { Address: var ip } && IPAddress.IsLoopback(ip));

    /// <summary>Reads <c>tcp:HOST:PORT</c>, with an IPv6 address in brackets.</summary>
    /// <exception cref="FormatException">The text is anything else.</exception>
    public static EndPoint Parse(string address)
    {
        const string Scheme = "tcp:";
        var colon = address.LastIndexOf(':');
        if (!address.StartsWith(Scheme, StringComparison.Ordinal) || colon <= Scheme.Length
            || !ushort.TryParse(address.AsSpan(colon + 1), out var port) || port == 0
            || Uri.CheckHostName(address[Scheme.Length..colon]) == UriHostNameType.Unknown)
        {
            throw new FormatException($"'{address}' is not an address. Write tcp:HOST:PORT, such as tcp:192.0.2.1:6653.");
        }

        var host = address[Scheme.Length..colon];
        return IPAddress.TryParse(host, out var ip) ? new IPEndPoint(ip, port) : new DnsEndPoint(host, port);
    }
}
