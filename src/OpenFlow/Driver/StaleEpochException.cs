namespace SwanOrleans.OpenFlow;

/// <summary>A controller of a newer epoch has claimed the switch.</summary>
public sealed class StaleEpochException(ulong datapathId, ulong epoch)
    : Exception($"Switch 0x{datapathId:x} has been claimed by a controller newer than epoch {epoch}.")
{
    public ulong Epoch { get; } = epoch;
}
