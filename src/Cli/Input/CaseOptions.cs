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
    /// <summary>Of a gravity model whose demands emulated hosts play.</summary>
    public const int MostEmulatedPairs = 2_000;

    private const int UsualSeed = 1;

    private readonly LinkOptions _links = new();
    private readonly Option<double> _scale = SharedOptions.Scale();
    private readonly Option<ClassMix?> _mix = SharedOptions.Mix();
    private readonly Option<int> _gravity = SharedOptions.Whole(
        "--gravity",
        $"Make up demands by a gravity model with this seed. [default: {UsualSeed}, where no file has demands]");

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

    /// <summary>Whether DEMANDS or --gravity is given.</summary>
    public bool AsksForDemands(ParseResult parsed) => parsed.GetValue(Demands) is not null || parsed.GetOptional(_gravity) is not null;

    public double Scale(ParseResult parsed) => parsed.GetValue(_scale);

    /// <summary>Warnings and assumptions go to standard error.</summary>
    /// <exception cref="InputException">A file is bad.</exception>
    public LoadedCase Load(ParseResult parsed, Terminal terminal)
    {
        var network = LoadNetwork(parsed, terminal);
        return new LoadedCase(network.Network, LoadDemands(parsed, terminal, network));
    }

    /// <param name="mayAssume">False where the network goes to a real controller.</param>
    public NetworkReading LoadNetwork(ParseResult parsed, Terminal terminal, bool mayAssume = true)
    {
        if (parsed.GetValue(Demands) is not null && parsed.GetOptional(_gravity) is not null)
        {
            throw new InputException(_gravity.Name, null, "it makes up demands, but a file of them is given too; leave one of the two out");
        }

        return Files(parsed) switch
        {
            [] => throw new InputException(Network.Name, null, "none is given; name a network's file"),
            ["-", "-"] => throw new InputException("-", null, "standard input can be read only once; name a file for one of the two"),
            [var path, ..] => terminal.LoadNetwork(path, _links.Read(parsed, mayAssume)),
        };
    }

    /// <summary>Those of DEMANDS; or else of --gravity; or else the network's own; or else a gravity model's.</summary>
    /// <param name="mostPairs">How many pairs of sites a gravity model may have.</param>
    public ImmutableArray<DemandInterval> LoadDemands(
        ParseResult parsed, Terminal terminal, NetworkReading network, int mostPairs = Gravity.UsualPairs)
    {
        var (mix, scale, seed) = (parsed.GetValue(_mix) ?? ClassMix.AllBackground, Scale(parsed), parsed.GetOptional(_gravity));
        var reading = parsed.GetValue(Demands) switch
        {
            { } folder when Directory.Exists(folder) => DemandsFolder.Read(folder, network, mix, scale),
            { } path => DemandsFile.Parse(InputText.Read(path, terminal.Warn), path, network, mix, scale),
            null when seed is null && network.HasDemands => DemandsFile.OfNetwork(network, parsed.GetValue(Network)!, mix, scale),
            null => DemandsFile.Divide(MakeUp(network.Network, seed, mostPairs, terminal), "gravity", network.Network, mix, scale),
        };
        terminal.WarnAll(reading.Warnings);
        return reading.Intervals;
    }

    private static ImmutableArray<Demand> MakeUp(Network network, int? seed, int mostPairs, Terminal terminal)
    {
        var (demands, isSample) = Gravity.Generate(network, seed ?? UsualSeed, mostPairs);
        var pairs = isSample ? $"a random {demands.Length} of the pairs of sites" : "every pair of connected sites";
        terminal.Warn($"{(seed is null ? "no demands are given, so they are" : "the demands are")} made up: a gravity model with seed "
            + $"{seed ?? UsualSeed} over {pairs}, sized to take {Gravity.Load * 100:0}% of all capacity by the fewest hops. "
            + "--gravity SEED and --scale X change it");
        return demands;
    }
}
