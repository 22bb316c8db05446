using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using SwanOrleans.Bench.Common;
using SwanOrleans.Emulation;
using SwanOrleans.Formats;
using SwanOrleans.Lab;
using SwanOrleans.Planning;
using SwanOrleans.Rig;

namespace SwanOrleans.Bench.Grants;

/// <summary>Processes of <c>swan serve</c> on Azurite, with the fleet's network emulated in this one.</summary>
internal sealed class Deployment(Azurite storage, Workspace workspace) : IAsyncDisposable
{
    private static readonly TimeSpan TimeToStart = TimeSpan.FromMinutes(2);

    private readonly string _adminToken = RandomNumberGenerator.GetHexString(32);
    private readonly HttpClient _http = new();
    private readonly List<Daemon> _silos = [];
    private readonly EmulatedNetwork _switches =
        new(NetworkFile.Parse(Fleet.Network, "network").Network, new PlanningOptions().Scratch, TimeProvider.System);

    public List<IPEndPoint> Apis { get; } = [];

    /// <summary>A host's token for each service.</summary>
    public List<string> Tokens { get; } = [];

    public async Task StartAsync(int silos, CancellationToken cancellationToken)
    {
        var openFlow = Enumerable.Range(0, silos).Select(_ => new IPEndPoint(IPAddress.Loopback, FreePorts.Next())).ToList();
        openFlow.ForEach(StartSilo);
        (_http.BaseAddress, _http.DefaultRequestHeaders.Authorization) = (new($"http://{Apis[0]}/api/v1/"), new("Bearer", _adminToken));
        foreach (var api in Apis)
        {
            await UntilReadyAsync(api, cancellationToken);
        }

        (await _http.PutAsync("network", new StringContent(Fleet.Network), cancellationToken)).EnsureSuccessStatusCode();
        _switches.Connect(openFlow);
        for (var number = 0; number < Fleet.Services; number++)
        {
            var (service, terms) = (Fleet.Service(number), new { @class = number % 2 == 0 ? "background" : "elastic" });
            (await _http.PutAsJsonAsync($"services/{service}", terms, cancellationToken)).EnsureSuccessStatusCode();
            using var made = await _http.PostAsJsonAsync("tokens", new { name = service, role = "host", service }, cancellationToken);
            Tokens.Add((string)(await made.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>(cancellationToken))!["token"]!);
        }
    }

    public async Task<Reading> ReadAsync(CancellationToken cancellationToken)
    {
        if (_silos.Find(silo => silo.Exited.IsCompleted) is { } dead)
        {
            throw new BenchException($"A silo has exited:\n{dead.LastLines}");
        }

        var processes = _silos.ConvertAll(silo => Process.GetProcessById(silo.Id));
        var (cpu, bytes) = (processes.Sum(silo => silo.TotalProcessorTime.TotalSeconds), processes.Max(silo => silo.WorkingSet64));
        processes.ForEach(process => process.Dispose());
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                var status = (await _http.GetFromJsonAsync<JsonNode>("status", cancellationToken))!;
                return new((long)status["controller"]!["epoch"]!, (long)status["round"]!, cpu, bytes);
            }
            catch (HttpRequestException) when (attempt < 20)
            {
                await Task.Delay(500, cancellationToken);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_silos.Select(silo => silo.KillAsync()));
        await _switches.DisposeAsync();
        _http.Dispose();
    }

    private void StartSilo(IPEndPoint openFlow)
    {
        Apis.Add(new(IPAddress.Loopback, FreePorts.Next()));
        _silos.Add(new Daemon(
            [
                MeasuredProcess.Beside("swan"), "serve", "--name", $"silo-{Apis.Count}", "--urls", $"http://{Apis[^1]}", "--period", "10s",
                "--silo-port", $"{FreePorts.Next()}", "--gateway-port", $"{FreePorts.Next()}", "--openflow-port", $"{openFlow.Port}",
            ],
            workspace.NewPath("silo.log"),
            new Dictionary<string, string>
            {
                ["SWAN_STORAGE"] = storage.ConnectionString,
                ["SWAN_ADMIN_TOKEN"] = _adminToken,
                ["DOTNET_GCgen0size"] = "8000000", // As in the Dockerfile.
            }));
    }

    private async Task UntilReadyAsync(IPEndPoint api, CancellationToken cancellationToken)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(200, cancellationToken))
        {
            try
            {
                await _http.GetStringAsync($"http://{api}/readyz", cancellationToken);
                return;
            }
            catch (HttpRequestException) when (clock.Elapsed < TimeToStart && !_silos.Exists(silo => silo.Exited.IsCompleted))
            {
                // It is still starting.
            }
            catch (HttpRequestException)
            {
                throw new BenchException($"The silos did not start:\n{string.Join('\n', _silos.Select(silo => silo.LastLines))}");
            }
        }
    }
}

/// <param name="CpuSeconds">Of all silos together.</param>
/// <param name="ResidentBytes">Of the largest silo.</param>
internal sealed record Reading(long Epoch, long Round, double CpuSeconds, long ResidentBytes);
