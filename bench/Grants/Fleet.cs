using System.Text;
using System.Text.Json;
using SwanOrleans.Contracts;

namespace SwanOrleans.Bench.Grants;

/// <summary>The network and the hosts of a run, drawn from a seed.</summary>
internal static class Fleet
{
    public const int Sites = 40;
    public const int Services = 5;

    /// <summary>How many different requests a host goes through. Each has other demands than the last.</summary>
    public const int Moods = 3;

    /// <summary>A ring with two chords from each site.</summary>
    public static string Network => JsonSerializer.Serialize(new
    {
        sites = Enumerable.Range(0, Sites).Select(site => new { name = Site(site) }),
        links = Enumerable.Range(0, Sites).SelectMany(
            _ => (int[])[1, 4, 11], (site, step) => new { from = Site(site), to = Site(site + step), capacity = "40 Gbps" }),
    });

    public static string Service(int number) => $"service-{number}";

    /// <summary>Whole HTTP requests, in the order in which they are sent. Each asks for two destinations and nothing optional.</summary>
    public static byte[][] Requests(int hosts, IReadOnlyList<string> tokens)
    {
        var (random, requests) = (new Random(1), new byte[hosts * Moods][]);
        for (var host = 0; host < hosts; host++)
        {
            var (service, site, usualMbps) = (host % Services, host / Services, random.Next(20, 200));
            int[] destinations = [.. Enumerable.Range(site + 1, Sites - 1).OrderBy(_ => random.Next()).Take(2)];
            for (var mood = 0; mood < Moods; mood++)
            {
                var demands = destinations.Select(to => new DestinationRate(Site(to), usualMbps + random.Next(-5, 6)));
                var body = JsonSerializer.Serialize(new { site = Site(site), demands }, JsonSerializerOptions.Web);
                requests[(mood * hosts) + host] = Encoding.ASCII.GetBytes(
                    $"POST /api/v1/services/{Service(service)}/hosts/host-{host}/grants HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                    + $"Authorization: Bearer {tokens[service]}\r\nContent-Type: application/json\r\n"
                    + $"Content-Length: {body.Length}\r\n\r\n{body}");
            }
        }

        return requests;
    }

    private static string Site(int number) => $"site-{number % Sites}";
}
