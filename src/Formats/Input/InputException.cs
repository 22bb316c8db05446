namespace SwanOrleans.Formats;

/// <summary>Input that cannot be used, with everything that is wrong with it.</summary>
public sealed class InputException(ImmutableArray<InputFault> faults) : Exception(string.Join('\n', faults))
{
    public InputException(string source, int? line, string message)
        : this([new InputFault(source, line, message)])
    {
    }

    public ImmutableArray<InputFault> Faults { get; } = faults;
}

/// <param name="Source">The file, or whatever else the text came from.</param>
public sealed record InputFault(string Source, int? Line, string Message)
{
    public override string ToString() => Printable.Escape(Line is null ? $"{Source}: {Message}" : $"{Source}:{Line}: {Message}");
}
