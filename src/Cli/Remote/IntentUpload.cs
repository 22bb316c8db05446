using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Silo.Api;

namespace SwanOrleans.Cli.Remote;

/// <summary>Shows what a document would change, and then changes that and nothing else.</summary>
internal sealed class IntentUpload
{
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Show the difference, and change nothing." };
    private readonly Option<string?> _ifMatch =
        new("--if-match") { Description = "Go on only if nothing has changed since the dry run that gave this tag.", HelpName = "TAG" };

    public IntentUpload() => _ifMatch.Validators.Add(result =>
    {
        if (result.Tokens is [var tag] && (tag.Value.Trim('"') is not [_, ..] digits || !digits.All(char.IsAsciiHexDigit)))
        {
            result.AddError($"{_ifMatch.Name} is no tag; give the one that {_dryRun.Name} printed");
        }
    });

    public Command AddTo(Command command)
    {
        command.Add(_dryRun);
        command.Add(_ifMatch);
        return command;
    }

    public async Task SendAsync(Session session, HttpMethod method, string document)
    {
        var given = session.Parsed.GetValue(_ifMatch) is { } tag ? ("If-Match", $"\"{tag.Trim('"')}\"") : ((string, string)?)null;
        var answer = await session.Api.SendAsync(method, "intent?dryRun=true", document, given);
        var (_, seen, differences, warnings) = answer.As<IntentEdited>();
        session.Terminal.WarnAll(warnings);
        if (!session.IsJson)
        {
            DifferenceReport.Write(session.Terminal, differences);
        }

        var isDryRun = session.Parsed.GetValue(_dryRun);
        answer = isDryRun ? answer : await session.Api.SendAsync(method, "intent", document, ("If-Match", seen));
        session.Report(
            answer.Json,
            differences.IsEmpty ? "Nothing to change."
            : isDryRun ? $"To make exactly these changes, use {_ifMatch.Name} {seen.Trim('"')} in place of {_dryRun.Name}."
            : $"Done: {ChangeText.Tally(differences)}.");
    }
}
