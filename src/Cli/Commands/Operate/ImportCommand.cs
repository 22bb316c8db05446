using System.CommandLine;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file") { Description = "A file as 'swan export' writes it. - is standard input." };
        var upload = new IntentUpload();
        var command = new Command("import", "Replace all that operators have said. What the file leaves out is removed.") { file };
        return new RemoteCommands(terminal).Top(
            upload.AddTo(command),
            session => upload.SendAsync(session, HttpMethod.Put, Read(terminal, session.Parsed.GetRequiredValue(file))));
    }

    private static string Read(Terminal terminal, string path)
    {
        var text = InputText.Read(path, terminal.Warn);
        if (!IntentFile.Is(text) && DocumentFields.HasAny(text, ["sites"]))
        {
            throw new InputException(path, null, "this is a network and not an export; give it to 'swan apply'");
        }

        _ = IntentFile.Parse(text, path);
        return text;
    }
}
