namespace SwanOrleans.Model;

/// <summary>An OpenFlow switch. Only the one switch of a site may have the site's name.</summary>
/// <param name="HostPort">The port that faces the site's hosts.</param>
public sealed record NetworkSwitch(string Name, ulong DatapathId, uint HostPort)
{
    /// <summary>How many entries its tables hold, or null for no limit.</summary>
    public int? Rules { get; init; }

    /// <summary>Where the controller dials it, as <c>tcp:HOST:PORT</c>, or null when the switch dials in.</summary>
    public string? Address { get; init; }
}
