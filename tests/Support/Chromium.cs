namespace SwanOrleans.Testing;

internal static class Chromium
{
    /// <summary>They keep it from reaching anything but loopback. It does not start as root with its sandbox.</summary>
    public static string[] Flags =>
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync",
        "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND,EXCLUDE 127.0.0.1", "--no-proxy-server",
        .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
    ];

    /// <summary>Skips the calling test where there is none.</summary>
    public static string Find()
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "There is no chromium on the PATH.");
        return path!;
    }
}
