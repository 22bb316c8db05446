namespace SwanOrleans.Emulation;

/// <summary>What one operation did to a switch's tables.</summary>
internal sealed class TableEffect
{
    public List<TablePlace> Places { get; } = [];

    public List<FlowRule> Removed { get; } = [];
}

/// <summary>A key of one of a switch's hash tables, whether or not anything is stored under it.</summary>
internal readonly record struct TablePlace(object Table, Word Key);
