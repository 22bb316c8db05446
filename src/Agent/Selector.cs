using System.Globalization;
using System.Text.RegularExpressions;

namespace SwanOrleans.Agent;

/// <summary>Picks out some of a host's traffic. Only <see cref="Parse"/> makes one, so each is fit to be written into a rule.</summary>
public abstract partial record Selector
{
    private protected Selector()
    {
    }

    /// <summary>Reads <c>port:N</c>, <c>port:N-M</c>, <c>source-port:N[-M]</c>, <c>user:NAME_OR_ID</c> or <c>cgroup:PATH</c>.</summary>
    /// <exception cref="FormatException">The message says what to give instead.</exception>
    public static Selector Parse(string text) => text.Split(':', 2) switch
    {
        ["port", var ports] => ParsePorts(ports, isSource: false),
        ["source-port", var ports] => ParsePorts(ports, isSource: true),
        ["user", var user] => ParseUser(user),
        ["cgroup", var path] => ParseCgroup(path.Trim('/')),
        _ => throw new FormatException("give port:N, port:N-M, source-port:N, source-port:N-M, user:NAME or cgroup:PATH"),
    };

    private static PortSelector ParsePorts(string text, bool isSource)
    {
        var ends = text.Split('-', 2);
        return ushort.TryParse(ends[0], NumberStyles.None, null, out var first)
            && ushort.TryParse(ends[^1], NumberStyles.None, null, out var last) && first > 0 && first <= last
            ? new PortSelector(first, last, isSource)
            : throw new FormatException("give a port from 1 to 65535, or a rising range such as 5201-5210");
    }

    private static Selector ParseUser(string text) =>
        uint.TryParse(text, NumberStyles.None, null, out var id) ? new UserSelector(id)
        : text is not "" && !text.Any(char.IsControl) ? new UserNameSelector(text)
        : throw new FormatException("give a user's name or number");

    // nft takes a cgroup only as a quoted path, and has no way to escape a quote.
    private static CgroupSelector ParseCgroup(string path) =>
        path.Split('/').All(name => CgroupName().IsMatch(name) && name is not ("." or ".."))
            ? new CgroupSelector(path)
            : throw new FormatException(@"give a cgroup's path, such as system.slice/logs.service, in letters, digits and _.:@+=,\-");

    [GeneratedRegex(@"\A[A-Za-z0-9_.:@+=,\\-]{1,255}\z")]
    private static partial Regex CgroupName();
}

internal sealed record PortSelector(ushort First, ushort Last, bool IsSource) : Selector;

internal sealed record UserSelector(uint Id) : Selector;

/// <summary>Stands for a <see cref="UserSelector"/> until the name has been looked up.</summary>
internal sealed record UserNameSelector(string Name) : Selector;

/// <summary>A cgroup and all below it.</summary>
internal sealed record CgroupSelector(string Path) : Selector
{
    public int Level => Path.Count('/') + 1;
}
