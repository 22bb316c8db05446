namespace SwanOrleans.Formats;

/// <summary>Where a table has one of its reader's columns.</summary>
/// <param name="Index">-1 where it does not.</param>
/// <param name="Unit">What the header gives as the unit of bare numbers, or empty.</param>
internal sealed record Field(string Name, int Index, string Unit = "")
{
    /// <summary>Whether the table has the column and the row leaves it empty, which is then a fault.</summary>
    public bool IsMissingFrom(TableRow row, FaultList faults)
    {
        var missing = Index >= 0 && row[Index].IsEmpty;
        if (missing)
        {
            faults.Add(row.Line, $"the row has no {Name}; fill it in");
        }

        return missing;
    }

    /// <summary>Null for an empty cell, and for a bad one.</summary>
    public T? Read<T>(TableRow row, ValueKind<T> kind, FaultList faults)
        where T : struct => row[Index] is { IsEmpty: false } cell ? kind.Read(cell, Name, row.Line, faults) : null;
}
