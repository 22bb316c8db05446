using System.CommandLine;
using SwanOrleans.Formats;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace SwanOrleans.Cli.Serve;

/// <summary>
/// Lets every option of a command be given in three ways, of which the first wins: as <c>--silo-port</c>, as the environment
/// variable <c>SWAN_SILO_PORT</c>, or as the key <c>silo-port</c> of a settings file. An option needs nothing more to take part.
/// </summary>
internal sealed class Settings(Func<string, string?> environment)
{
    private static readonly ParserConfiguration Literal = new() { ResponseFileTokenReplacer = null };

    public Option<string?> File { get; } = new("--config")
    {
        Description = "A YAML or JSON file of settings. Its keys are these options, without the dashes in front.",
        HelpName = "FILE",
    };

    /// <summary>The command line as it would be with the settings spelled out.</summary>
    /// <exception cref="InputException">A setting is unknown, or its value is not one that the option takes.</exception>
    public ParseResult Complete(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = parsed.GetValue(File) ?? Variable(File)?.Value;
        var file = path is null ? [] : Read(path, [.. command.Options.Where(option => option != File).Select(KeyOf)]);
        List<string> args = [.. parsed.Tokens.Skip(1).Select(token => token.Value)];
        List<InputFault> faults = [];
        foreach (var option in command.Options.Where(option => parsed.GetResult(option) is null or { Implicit: true }))
        {
            if ((Variable(option) ?? file.GetValueOrDefault(KeyOf(option))) is { } setting)
            {
                string[] given = [option.Name, setting.Value];
                var alone = command.Parse(given, Literal);
                faults.AddRange(alone.Errors.Select(error => new InputFault(setting.Source, setting.Line, error.Message)));
                args.AddRange(given);
            }
        }

        return faults is [] ? command.Parse(args, Literal) : throw new InputException([.. faults]);
    }

    private static string KeyOf(Option option) => option.Name.TrimStart('-');

    private static Dictionary<string, Setting> Read(string path, string[] keys)
    {
        var yaml = new YamlStream();
        try
        {
            yaml.Load(new StringReader(InputText.Read(path)));
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException)
        {
            // The parser's own words may quote the text, which may be a key.
            throw Refused((int?)(failure as YamlException)?.Start.Line, "this is not valid YAML or JSON, or a key is given twice");
        }

        Dictionary<string, Setting> settings = [];
        List<InputFault> faults = [];
        foreach (var (name, value) in yaml.Documents switch
        {
            [] => [],
            [{ RootNode: YamlMappingNode map }] => map,
            _ => throw Refused(null, "it must be one mapping of settings, such as 'name: silo-1'"),
        })
        {
            var (key, line) = ((name as YamlScalarNode)?.Value ?? "", (int)name.Start.Line);
            if (!keys.Contains(key))
            {
                faults.Add(new(path, line, Spelling.Unknown("setting", key, keys, "remove it")));
            }
            else if (value is YamlScalarNode { Value: [_, ..] text })
            {
                settings[key] = new(path, line, text);
            }
            else
            {
                faults.Add(new(path, line, $"{key} must have one value; give it, or remove the key"));
            }
        }

        return faults is [] ? settings : throw new InputException([.. faults]);

        InputException Refused(int? line, string message) => new([new InputFault(path, line, message)]);
    }

    private Setting? Variable(Option option)
    {
        var name = $"SWAN_{KeyOf(option).Replace('-', '_').ToUpperInvariant()}";
        return environment(name) is [_, ..] value ? new(name, null, value) : null;
    }

    private sealed record Setting(string Source, int? Line, string Value);
}
