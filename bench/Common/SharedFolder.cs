namespace SwanOrleans.Bench.Common;

/// <summary>The public data and its scripts, in <c>../shared</c> beside the checkout that the benchmark was built from.</summary>
internal static class SharedFolder
{
    public static string? Find(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "SwanOrleans.sln")))
        {
            folder = folder.Parent;
        }

        var path = folder is null ? null : Path.GetFullPath(Path.Combine(folder.FullName, "..", "shared", relativePath));
        return Path.Exists(path) ? path : null;
    }

    public static string Require(string relativePath) =>
        Find(relativePath) ?? throw new BenchException($"This benchmark needs ../shared/{relativePath} beside the checkout.");
}
