namespace SwanOrleans.Formats;

/// <summary>Gathers the faults of one input, so that its author can mend them all at once.</summary>
internal sealed class FaultList(string source)
{
    public const int MostListed = 100;

    private readonly List<InputFault> _listed = [];

    public int Count { get; private set; }

    public void Add(int? line, string message)
    {
        if (++Count <= MostListed)
        {
            _listed.Add(new InputFault(source, line, message));
        }
    }

    /// <summary>Adds the fault of a name that is none of <paramref name="known"/>, and suggests the nearest.</summary>
    public void AddUnknown(int? line, string kind, string name, IEnumerable<string> known, string cure) =>
        Add(line, Count < MostListed ? Spelling.Unknown(kind, name, known, cure) : "");

    public void ThrowIfAny()
    {
        if (Count == 0)
        {
            return;
        }

        var faults = _listed.OrderBy(fault => fault.Line ?? 0).ToImmutableArray();
        throw new InputException(
            Count <= MostListed
                ? faults
                : faults.Add(new InputFault(source, null, $"{Count - MostListed} more faults; only the first {MostListed} are listed")));
    }
}
