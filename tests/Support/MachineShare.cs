using System.Reflection;

[assembly: AssemblyFixture(typeof(MachineShare))]

namespace SwanOrleans.Testing;

/// <summary>
/// <c>dotnet test</c> runs projects side by side. Through a lock on one file, a project whose assembly has the metadata
/// <c>RunsAlone</c> waits for the others, and they for it.
/// </summary>
public sealed class MachineShare : IAsyncLifetime
{
    private FileStream? _lock;

    public async ValueTask InitializeAsync()
    {
        var isAlone = typeof(MachineShare).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Any(item => item.Key == "RunsAlone");
        var path = Path.Combine(Directory.CreateDirectory(Path.Combine(Repository.Root, "artifacts")).FullName, "tests.lock");
        while (_lock is null)
        {
            try
            {
                _lock = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, isAlone ? FileShare.None : FileShare.Read);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(200, TestContext.Current.CancellationToken);
            }
        }
    }

    public ValueTask DisposeAsync() => _lock?.DisposeAsync() ?? default;
}
