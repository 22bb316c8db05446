using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>An installed rule. It keeps its identity, and so its counter, when its entry is replaced.</summary>
internal sealed class FlowRule(FlowEntry entry)
{
    public FlowEntry Entry { get; set; } = entry;

    public MatchPattern Pattern { get; } = MatchPattern.Of(entry.Match);

    public DateTimeOffset InstalledAt { get; set; }

    public ByteCounter Counter { get; } = new();

    /// <summary>How many streams of counted traffic meet it now.</summary>
    public int Streams { get; set; }

    /// <summary>When the last packet of the streams that have ended is due here.</summary>
    public DateTimeOffset DrainedAt { get; set; }

    public IEnumerable<FlowAction> Actions => Entry.Instructions.OfType<ApplyActions>().SelectMany(apply => apply.Actions);

    public uint? MeterId => Entry.Instructions.OfType<ApplyMeter>().FirstOrDefault()?.MeterId;

    public override string ToString() => Entry.Match.MplsLabel is { } label
        ? $"rule for label {label}"
        : $"rule of priority {Entry.Priority} in table {Entry.TableId}";
}
