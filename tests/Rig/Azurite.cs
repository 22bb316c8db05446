using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using SwanOrleans.Lab;

namespace SwanOrleans.Rig;

/// <summary>Azure Storage's emulator, on free ports, with a temporary folder and an account of its own.</summary>
public sealed class Azurite : IAsyncDisposable
{
    private const string Account = "swan";
    private static readonly TimeSpan TimeToStart = TimeSpan.FromMinutes(2);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("swan-azurite-");
    private readonly string _key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
    private readonly IPEndPoint _blobs;
    private readonly IPEndPoint _tables;
    private Daemon _daemon = null!;

    private Azurite(IPAddress address) => (_blobs, _tables) = (new(address, FreePorts.Next()), new(address, FreePorts.Next()));

    /// <summary>Why it cannot be started here, or null if it can. A test skips with this.</summary>
    public static string? Absence =>
        File.Exists(Program) ? null : "Needs Azurite (npm install -g azurite@3.35.0), on the PATH or named by SWAN_AZURITE.";

    public string ConnectionString => $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={_key};"
        + $"BlobEndpoint=http://{_blobs}/{Account};TableEndpoint=http://{_tables}/{Account}";

    public static string? Program => Environment.GetEnvironmentVariable("SWAN_AZURITE") ?? Programs.Find("azurite");

    /// <param name="address">Where it listens. Loopback unless given.</param>
    public static async Task<Azurite> StartAsync(IPAddress? address = null, CancellationToken cancellationToken = default)
    {
        var azurite = Absence is null ? new Azurite(address ?? IPAddress.Loopback) : throw new IOException(Absence);
        try
        {
            await azurite.LaunchAsync(cancellationToken);
            return azurite;
        }
        catch
        {
            await azurite.DisposeAsync();
            throw;
        }
    }

    /// <summary>Requests hang until <see cref="Resume"/>, and are then carried out.</summary>
    public void Freeze() => _daemon.Freeze();

    public void Resume() => _daemon.Resume();

    public async ValueTask DisposeAsync()
    {
        await _daemon.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    private static async Task<bool> ListensAsync(IPEndPoint endPoint, CancellationToken cancellationToken)
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(endPoint, cancellationToken);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private async Task LaunchAsync(CancellationToken cancellationToken)
    {
        _daemon = new Daemon(
            [
                Program!, "--silent", "--skipApiVersionCheck", "--disableTelemetry", "--location", _folder.FullName, "--queuePort", "0",
                "--blobHost", $"{_blobs.Address}", "--blobPort", $"{_blobs.Port}",
                "--tableHost", $"{_tables.Address}", "--tablePort", $"{_tables.Port}",
            ],
            Path.Combine(_folder.FullName, "azurite.log"),
            new Dictionary<string, string> { ["AZURITE_ACCOUNTS"] = $"{Account}:{_key}" });
        var started = TimeProvider.System.GetTimestamp();
        while (!await ListensAsync(_blobs, cancellationToken) || !await ListensAsync(_tables, cancellationToken))
        {
            if (_daemon.Exited.IsCompleted || TimeProvider.System.GetElapsedTime(started) > TimeToStart)
            {
                throw new IOException($"Azurite did not start:\n{_daemon.LastLines}");
            }

            await Task.Delay(50, cancellationToken);
        }
    }
}
