using System.Net;

namespace SwanOrleans.Emulation;

/// <summary>What sets one host's traffic apart, on all its flows.</summary>
public sealed record SenderTraits
{
    /// <summary>An IPv4 address. By default, the first in the first prefix of the flow's source.</summary>
    public IPAddress? Address { get; init; }

    /// <summary>It may send above its grant on purpose. What it does send above it is no breach, and counts for nothing.</summary>
    public bool IgnoresGrant { get; init; }

    /// <summary>Its interactive packets are marked as a host agent marks a burst, and so count as past the estimate.</summary>
    public bool MarksBurst { get; init; }
}
