using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Lab.Tests;

/// <summary>The five-site example under a live controller, started by the first test that needs it.</summary>
public sealed class SharedTestbed : IAsyncDisposable
{
    /// <summary>So long that a round which a test waits for was asked for.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    private Testbed? _testbed;

    public static string NetworkPath => Path.Combine(Repository.Root, "examples", "testbed.yaml");

    public async Task<Testbed> GetAsync() => _testbed ??= await Testbed.StartAsync(
        Labs.Read(await File.ReadAllTextAsync(NetworkPath, Labs.Token)),
        Labs.Options(),
        Period,
        Labs.Folder("testbed"),
        Labs.Token);

    public ValueTask DisposeAsync() => _testbed?.DisposeAsync() ?? default;
}
