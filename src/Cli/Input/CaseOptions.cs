using System.CommandLine;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Traffic;

namespace SwanOrleans.Cli.Input;

/// <param name="Intervals">In time order, and never empty.</param>
internal sealed record LoadedCase(Network Network, ImmutableArray<DemandInterval> Intervals);

/// <summary>The arguments NETWORK [DEMANDS], and the options that say how they are read.</summary>
internal sealed class CaseOptions
{
    private const int UsualSeed = 1;

    private readonly LinkOptions _links = new();
    private readonly Option<double> _scale = SharedOptions.Scale();
    private readonly Option<ClassMix?> _mix = SharedOptions.Mix();
    private readonly Option<int> _gravity = SharedOptions.Parsed(
        "--gravity",
        $"Make up demands by a gravity model with this seed. [default: {UsualSeed}, where no file has demands]",
        "a whole number of 0 or more",
        text => int.TryParse(text, out var seed) && seed >= 0 ? seed : (int?)null);

    /// <summary>Required, unless a command changes its arity.</summary>
    public Argument<string?> Network { get; } = new("network")
    {
        Description = "A network: YAML, JSON, a CSV of links, GraphML, GML, SNDlib, REPETITA or node-link JSON.",
        Arity = ArgumentArity.ExactlyOne,
    };

    public Argument<string?> Demands { get; } = new("demands")
    {
        Description = "Demands: CSV, SNDlib, REPETITA, or a folder of matrices. [default: the network's own, or a gravity model]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Option[] Options => [_scale, _mix, .. _links.All, _gravity];

    public void AddTo(Command command)
    {
        command.Add(Network);
        command.Add(Demands);
        Array.ForEach(Options, command.Add);
    }

    public bool HasMix(ParseResult parsed) => parsed.GetValue(_mix) is not null;

    /// <summary>The paths that are given, which no output may replace.</summary>
    public string[] Files(ParseResult parsed) => [.. new[] { parsed.GetValue(Network), parsed.GetValue(Demands) }.OfType<string>()];

    /// <summary>Warnings and assumptions go to standard error.</summary>
    /// <exception cref="InputException">A file is bad.</exception>
    public LoadedCase Load(ParseResult parsed, Terminal terminal)
    {
        var path = parsed.GetRequiredValue(Network)!;
        var (network, warnings) = NetworkFile.Parse(InputText.Read(path), path, _links.Read(parsed));
        terminal.WarnAll(warnings);
        var (mix, scale) = (parsed.GetValue(_mix) ?? ClassMix.AllBackground, parsed.GetValue(_scale));
        if (parsed.GetValue(Demands) is { } demands)
        {
            return new LoadedCase(network, terminal.LoadDemands(demands, network, mix, scale));
        }

        var seed = parsed.GetOptional(_gravity) ?? UsualSeed;
        terminal.Warn($"no demands are given; made them up by a gravity model with seed {seed}");
        return new LoadedCase(network, DemandsFile.Divide(Gravity.Generate(network, seed).Demands, "gravity", network, mix, scale).Intervals);
    }
}
