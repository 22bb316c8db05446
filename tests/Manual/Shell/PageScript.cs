using System.Text.RegularExpressions;
using SwanOrleans.Cli;
using SwanOrleans.Manual.Tests.Pages;
using SwanOrleans.Rig;

namespace SwanOrleans.Manual.Tests.Shell;

/// <summary>A page's commands as one script, with free ports in place of the usual ones.</summary>
internal sealed partial class PageScript
{
    private readonly int _http = FreePorts.Next();
    private readonly int _openFlow = FreePorts.Next();
    private readonly ImmutableArray<ShellLine> _lines;

    /// <exception cref="InvalidDataException">A command names an address that would not be the page's own server.</exception>
    public PageScript(Page page)
    {
        _lines = [.. ShellLine.Of(page).Where(line => line.IsRun)];
        if (_lines.FirstOrDefault(line => AnyAddress().IsMatch(UsualAddress().Replace(line.Text, ""))) is { } foreign)
        {
            throw new InvalidDataException($"{foreign.Place} names another server; mark it as not run: {foreign.Text}");
        }
    }

    public string Url => $"http://127.0.0.1:{_http}";

    /// <summary>Whether the page talks to a server and starts none.</summary>
    public bool AssumesServer => _lines.Any(NeedsServer) && !_lines.Any(StartsServer);

    /// <summary>The settings that keep commands that name no address off the usual ports.</summary>
    public Dictionary<string, string> Variables() => new()
    {
        ["SWAN_SERVER"] = Url,
        ["SWAN_URLS"] = Url,
        ["SWAN_OPENFLOW_PORT"] = $"{_openFlow}",
        ["SWAN_SILO_PORT"] = $"{FreePorts.Next()}",
        ["SWAN_GATEWAY_PORT"] = $"{FreePorts.Next()}",
    };

    public override string ToString() =>
        string.Join('\n', _lines.Select(line => Background().Replace(UsualAddress().Replace(line.Text, Relocate), "$1")));

    private static bool StartsServer(ShellLine line) => line.SwanCommands.Any(args => args is ["up" or "serve", ..]);

    private static bool NeedsServer(ShellLine line) => UsualAddress().IsMatch(line.Text) || line.SwanCommands.Any(args =>
        SwanCommand.Parse(args, new Terminal(Stream.Null, TextWriter.Null)).CommandResult.Command.Options
            .Any(option => option.Name == "--server"));

    [GeneratedRegex(@"(?<scheme>http://|tcp:)?(?:localhost|127\.0\.0\.1):(?<port>5480|6653)\b")]
    private static partial Regex UsualAddress();

    [GeneratedRegex(@"://|\btcp:|\blocalhost\b|\b\d+(\.\d+){3}:\d|-port[ =]\d|\bSWAN_(SERVER|URLS|\w+_PORT|STORAGE|CONFIG)=")]
    private static partial Regex AnyAddress();

    /// <summary>The prelude puts a lasting command in the background itself, and returns when it is ready.</summary>
    [GeneratedRegex(@"(\bswan (?:up|serve|emulate)\b[^&#]*)&(?!&)")]
    private static partial Regex Background();

    private string Relocate(Match address) =>
        $"{address.Groups["scheme"]}127.0.0.1:{(address.Groups["port"].Value == "5480" ? _http : _openFlow)}";
}
