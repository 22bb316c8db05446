namespace SwanOrleans.Agent.Kernel;

/// <summary>Lines for one run of a program, which reads them from its standard input.</summary>
internal sealed record Script(ImmutableArray<string> Command, ImmutableArray<string> Lines)
{
    public static Script Tc(params IEnumerable<string> lines) => new(["tc", "-batch", "-"], [.. lines]);

    /// <summary>The kernel applies all of the lines or none.</summary>
    public static Script Nft(params IEnumerable<string> lines) => new(["nft", "-f", "-"], [.. lines]);

    public string Input => string.Concat(Lines.Select(line => line + '\n'));

    public override string ToString() => $"{string.Join(' ', Command)} <<'END'\n{Input}END";
}
