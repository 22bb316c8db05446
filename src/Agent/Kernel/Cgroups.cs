namespace SwanOrleans.Agent.Kernel;

/// <summary>Watches cgroups come and go. A rule holds a cgroup's number, and a service that restarts gets a new one.</summary>
/// <param name="mount">Where the hierarchy of cgroup v2 is mounted.</param>
internal sealed class Cgroups(string mount, Troubles troubles)
{
    /// <summary>nft looks for every cgroup from here, wherever the hierarchy is.</summary>
    public const string UsualMount = "/sys/fs/cgroup";

    private DateTime?[] _stamps = [];

    /// <param name="mounts">The lines of <c>/proc/self/mounts</c>.</param>
    /// <exception cref="IOException">There is none.</exception>
    public static string FindMount(IEnumerable<string> mounts) => mounts.Select(line => line.Split(' '))
        .Where(fields => fields is [_, var path, "cgroup2", ..] && !path.AsSpan().ContainsAny('"', '\\'))
        .Select(fields => fields[1]).OrderByDescending(path => path == UsualMount).FirstOrDefault()
        ?? throw new IOException("cgroup v2 is not mounted here, so traffic cannot be selected by cgroup. Mount it, or select by user.");

    public bool HaveChanged(ImmutableArray<CgroupSelector> cgroups) => !cgroups.Select(StampOf).SequenceEqual(_stamps);

    /// <summary>The path to give nft for each, or null if it does not exist.</summary>
    public List<string?> Find(ImmutableArray<CgroupSelector> cgroups)
    {
        _stamps = [.. cgroups.Select(StampOf)];
        return [.. cgroups.Zip(_stamps, (cgroup, stamp) =>
        {
            if (stamp is null)
            {
                troubles.Report(cgroup, $"There is no cgroup {FolderOf(cgroup)}. It selects nothing until it is made.");
                return null;
            }

            troubles.Clear(cgroup);
            return Path.GetRelativePath(UsualMount, FolderOf(cgroup));
        })];
    }

    private string FolderOf(CgroupSelector cgroup) => Path.Combine(mount, cgroup.Path);

    private DateTime? StampOf(CgroupSelector cgroup) =>
        new DirectoryInfo(FolderOf(cgroup)) is { Exists: true } folder ? folder.LastWriteTimeUtc : null;
}
