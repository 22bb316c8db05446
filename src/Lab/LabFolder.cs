namespace SwanOrleans.Lab;

/// <summary>
/// A lab's folder. Whoever has the lock in it owns the lab. Namespaces are listed in it before they are made, so the next owner can
/// remove what a killed one left, and nothing else.
/// </summary>
internal sealed class LabFolder : IDisposable
{
    private readonly FileStream _lock;

    /// <exception cref="IOException">A lab of this name is running.</exception>
    public LabFolder(string name)
    {
        Path = Directory.CreateDirectory(PathOf(name)).FullName;
        try
        {
            _lock = new FileStream(System.IO.Path.Combine(Path, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException failure)
        {
            throw new IOException($"The lab {name} is running. Stop it, or choose another name.", failure);
        }
    }

    public string Path { get; }

    private string List => System.IO.Path.Combine(Path, "namespaces");

    public static string PathOf(string name) => $"/run/swan-lab/{LabLayout.CheckName(name)}";

    /// <exception cref="IOException">Someone else has a namespace of one of these names.</exception>
    public async Task AddAsync(IEnumerable<NetworkNamespace> namespaces)
    {
        var names = namespaces.Select(space => space.Name).ToList();
        if (names.Find(Exists) is { } taken)
        {
            throw new IOException($"The namespace {taken} exists, and no lab made it. Choose another name for the lab.");
        }

        await File.WriteAllLinesAsync(List, names);
        await Programs.FeedAsync(names.Select(name => $"netns add {name}"), "ip", "-batch", "-");
    }

    /// <summary>Removes the namespaces, which take their devices with them, and all files but the lock.</summary>
    public async Task EmptyAsync()
    {
        var names = File.Exists(List) ? await File.ReadAllLinesAsync(List) : [];
        await Programs.FeedAsync(names.Where(Exists).Select(name => $"netns delete {name}"), "ip", "-batch", "-");
        foreach (var file in Directory.GetFiles(Path).Where(file => file != _lock.Name))
        {
            File.Delete(file);
        }
    }

    public async Task RemoveAsync()
    {
        await EmptyAsync();
        Directory.Delete(Path, recursive: true);
    }

    public void Dispose() => _lock.Dispose();

    private static bool Exists(string name) => File.Exists(System.IO.Path.Combine(NetworkNamespace.Folder, name));
}
