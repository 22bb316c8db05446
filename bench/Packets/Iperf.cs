using System.Text.Json;
using SwanOrleans.Lab;

namespace SwanOrleans.Bench.Packets;

/// <summary>One run of iperf3 between two hosts of a lab.</summary>
internal static class Iperf
{
    /// <summary>A full TCP segment with timestamps has 1,448 bytes of payload in a frame of 1,514.</summary>
    private const double FramePerPayload = 1514.0 / 1448;

    public static string? Absence => Programs.Find("iperf3") is null ? "Needs iperf3." : null;

    /// <returns>The rate that arrived, as frames, if it was TCP in full segments.</returns>
    public static async Task<double> RunAsync(LabHost from, LabHost to, int port, string options, string folder, CancellationToken stopping)
    {
        var log = Path.Combine(folder, $"iperf-{to.Site}-{to.Name}-{port}.log");
        File.Delete(log);
        await using var server = new Daemon([.. to.Namespace.Enter, "iperf3", "-s", "-1", "-i", "0", "--forceflush", "-p", $"{port}"], log);
        while (!server.LastLines.Contains("listening", StringComparison.Ordinal))
        {
            await Task.Delay(20, stopping);
        }

        File.Delete($"{log}.json");
        await using var client = new Daemon(
            [.. from.Namespace.Enter, "iperf3", "-J", "-i", "0", "-c", $"{to.Address}", "-p", $"{port}", .. options.Split(' ')],
            $"{log}.json");
        await client.Exited.WaitAsync(stopping);
        using var report = JsonDocument.Parse(await File.ReadAllTextAsync(client.LogPath, stopping));
        return report.RootElement.TryGetProperty("error", out var error)
            ? throw new IOException($"iperf3 from {from.Site} to {to.Site}: {error}")
            : report.RootElement.GetProperty("end").GetProperty("sum_received").GetProperty("bits_per_second").GetDouble()
                * FramePerPayload / 1e6;
    }
}
