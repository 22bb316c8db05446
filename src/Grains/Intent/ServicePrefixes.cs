using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Grains.Intent;

/// <summary>Sees that a source address and a class lead to one service at most.</summary>
internal static class ServicePrefixes
{
    /// <summary>Each may cost a rule at a switch.</summary>
    private const int Most = 64;

    public static IEnumerable<string> Faults(Service service) => service.Prefixes switch
    {
        null => [],
        { Length: > Most and var count } => [$"A service may have at most {Most} prefixes, not {count}. Give fewer and wider ones."],
        { } prefixes => prefixes.Where(prefix => !IsSound(prefix)).Select(prefix =>
            $"The prefix {Printable.Quote(prefix ?? "")} is not an IPv4 prefix with no host bits, such as 10.1.8.0/24."),
    };

    /// <param name="services">None has a fault of its own.</param>
    public static IEnumerable<string> Overlaps(IEnumerable<Service> services)
    {
        // Prefixes nest or are apart, so in this order one that overlaps any earlier one lies within the last that overlapped none.
        var ordered = services.SelectMany(service => service.Sources(), (service, prefix) => (Service: service, Prefix: prefix))
            .OrderBy(row => (row.Service.Class, FirstOf(row.Prefix), row.Prefix.PrefixLength));
        (Service? Service, IPNetwork Prefix) outer = default;
        foreach (var (service, prefix) in ordered)
        {
            if (outer.Service?.Class == service.Class && outer.Prefix.Contains(prefix.BaseAddress))
            {
                yield return $"The prefix {prefix} of {Printable.Quote(service.Name)} overlaps {outer.Prefix} of "
                    + $"{Printable.Quote(outer.Service.Name)}, in the same class. Change one of the two.";
            }
            else
            {
                outer = (service, prefix);
            }
        }
    }

    private static uint FirstOf(IPNetwork prefix) => BinaryPrimitives.ReadUInt32BigEndian(prefix.BaseAddress.GetAddressBytes());

    /// <summary>The parser also takes octal, short forms and host bits, none of which comes back as it was written.</summary>
    private static bool IsSound(string? text) =>
        IPNetwork.TryParse(text, out var prefix) && prefix.BaseAddress.AddressFamily == AddressFamily.InterNetwork && $"{prefix}" == text;
}
