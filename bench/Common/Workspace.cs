namespace SwanOrleans.Bench.Common;

/// <summary>A temporary folder for the files of one run.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("swan-bench-");
    private int _files;

    /// <summary>A path that has not been given out before.</summary>
    public string NewPath(string name) => Path.Combine(_folder.FullName, $"{++_files}-{name}");

    public void Dispose() => _folder.Delete(recursive: true);
}
