using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Cli.Commands;

internal sealed class ApplyCommand
{
    private readonly Argument<string> _file =
        new("file") { Description = "A network in any format, or a file with services, a policy or both. - is standard input." };
    private readonly LinkOptions _links = new();
    private readonly IntentUpload _upload = new();

    public static Command Create(Terminal terminal)
    {
        var apply = new ApplyCommand();
        var command = new Command("apply", "Give the cluster a network, services or a policy. The rest stays.") { apply._file };
        apply._links.AddTo(apply._upload.AddTo(command));
        return new RemoteCommands(terminal)
            .Top(command, session => apply._upload.SendAsync(session, HttpMethod.Patch, apply.Read(session)));
    }

    /// <summary>The file is read here, so that a fault names it, and so that the server need not guess at its encoding.</summary>
    private string Read(Session session)
    {
        var path = session.Parsed.GetRequiredValue(_file);
        var text = InputText.Read(path, session.Terminal.Warn);
        if (IntentFile.Is(text))
        {
            _ = IntentFile.Parse(text, path);
            return text;
        }

        var (network, warnings) = NetworkFile.Parse(text, path, _links.Read(session.Parsed, mayAssume: false));
        session.Terminal.WarnAll(warnings);
        return $$"""{"network": {{NetworkFile.ToJson(network)}}}""";
    }
}
