using System.Globalization;

namespace SwanOrleans.Agent.Kernel;

/// <summary>A class of the agent's htb qdisc. nftables sends a packet there by making this its priority.</summary>
internal readonly record struct ClassId(int Minor)
{
    /// <summary>The qdisc's handle, "SW" in ASCII. It is how an agent knows a qdisc for its own.</summary>
    public const string Root = "5357:";

    /// <summary>htb sends a packet with its own handle straight on.</summary>
    public static ClassId Unshaped { get; } = new(0);

    /// <summary>Drops whatever it is given.</summary>
    public static ClassId Sink { get; } = new(0xffff);

    public int Priority => (0x5357 << 16) | Minor;

    /// <summary>Null for a class of another qdisc.</summary>
    public static ClassId? Parse(string? text) =>
        text?.StartsWith(Root, StringComparison.Ordinal) == true
        && ushort.TryParse(text.AsSpan(Root.Length), NumberStyles.AllowHexSpecifier, null, out var minor) ? new ClassId(minor) : null;

    public override string ToString() => $"{Root}{Minor:x}";
}
