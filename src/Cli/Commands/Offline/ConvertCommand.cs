using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal sealed class ConvertCommand
{
    private const string Yaml = "yaml";
    private const string Json = "json";
    private const string Dot = "dot";
    private const string Csv = "csv";

    private readonly CaseOptions _case = new();
    private readonly Option<bool> _json = new("--json") { Description = "The same as --to json." };
    private readonly Option<string> _to = SharedOptions.Choice(
        "--to", "What to write: the network, or as csv its demands. [default: by the ending of --output, or yaml]", [Yaml, Json, Dot, Csv]);
    private readonly Option<string?> _output = SharedOptions.Output();

    public static Command Create(Terminal terminal)
    {
        var convert = new ConvertCommand();
        var command = new Command("convert", "Write a network or its demands in swan's own formats, or draw the network for Graphviz.")
        {
            convert._to, convert._output, convert._json,
        };
        convert._case.AddTo(command);
        command.SetAction(parsed => convert.Run(terminal, parsed));
        return command;
    }

    private int Run(Terminal terminal, ParseResult parsed)
    {
        var path = parsed.GetValue(_output);
        var format = Format(parsed, path);
        if (format != Csv && _case.AsksForDemands(parsed))
        {
            throw new InputException(
                _to.Name, null, $"{format} holds no demands; write them with --to csv, or name a file to write with -o");
        }

        var reading = _case.LoadNetwork(parsed, terminal);
        var text = format switch
        {
            Yaml => NetworkFile.ToYaml(reading.Network),
            Json => NetworkFile.ToJson(reading.Network) + "\n",
            Dot => NetworkFile.ToDot(reading.Network),
            _ => DemandsText(terminal, parsed, reading),
        };
        if (format is Yaml or Json && reading.HasDemands)
        {
            terminal.Warn("the file's demands are not part of a network; write them with --to csv");
        }

        terminal.WriteOrPrint(path, text, _case.Files(parsed));
        return ExitCode.Success;
    }

    private string Format(ParseResult parsed, string? path) => (parsed.GetValue(_to), parsed.GetValue(_json)) switch
    {
        (null or Json, true) => Json,
        ({ } other, true) => throw new InputException(_json.Name, null, $"it contradicts --to {other}; leave one of the two out"),
        ({ } format, _) => format,
        _ => Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            null or "" or ".yaml" or ".yml" => Yaml,
            ".json" => Json,
            ".dot" or ".gv" => Dot,
            ".csv" => Csv,
            var ending => throw new InputException(path!, null, $"no format ends in {Printable.Quote(ending)}; choose one with --to"),
        },
    };

    private string DemandsText(Terminal terminal, ParseResult parsed, NetworkReading network)
    {
        using var text = new StringWriter { NewLine = "\n" };
        DemandsWriter.Write(_case.LoadDemands(parsed, terminal, network), text, classless: !_case.HasMix(parsed));
        return text.ToString();
    }
}
