using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal sealed class TokensCommand
{
    private readonly Argument<string> _name = new("name") { Description = "Whom it is for. Their changes are recorded under this name." };
    private readonly Argument<string> _id = new("id") { Description = "The token's id, as the list shows it." };
    private readonly Option<string> _role = SharedOptions.Choice("--role", "What it may do.", ["admin", "viewer", "host"]);
    private readonly Option<string?> _service = new("--service") { Description = "For a host, its service.", HelpName = "NAME" };

    public static Command Create(Terminal terminal)
    {
        var (tokens, remote) = (new TokensCommand { _role = { Required = true } }, new RemoteCommands(terminal));
        var create = new Command("create", "Make a token, and print it this once.") { tokens._name, tokens._role, tokens._service };
        var command = new Command("tokens", "List, make and revoke tokens.")
        {
            remote.Sub(new("list", "List the tokens, without their secrets. This is the default."), ListAsync),
            remote.Sub(create, tokens.CreateAsync),
            remote.Sub(new("revoke", "Revoke a token on every silo.") { tokens._id }, tokens.RevokeAsync),
        };
        return remote.Top(command, ListAsync);
    }

    private static async Task ListAsync(Session session)
    {
        var answer = await session.Api.GetAsync("tokens");
        var rows = answer.As<Listed[]>().Select(one => new[] { one.Id, one.Name, one.Role, one.Service ?? "-", Wording.Time(one.Created) });
        session.Report(answer.Json, ["Id", "Name", "Role", "Service", "Created"], [.. rows], "No token is stored.");
    }

    private async Task CreateAsync(Session session)
    {
        var parsed = session.Parsed;
        var wanted = new { name = parsed.GetValue(_name), role = parsed.GetValue(_role), service = parsed.GetValue(_service) };
        var answer = await session.Api.SendJsonAsync(HttpMethod.Post, "tokens", wanted);
        var made = answer.As<Made>();
        session.Note($"Made the {wanted.role} token {Printable.Quote(wanted.name)}, with id {made.Id}. It is not shown again.");
        session.Report(answer.Json, made.Token);
    }

    private async Task RevokeAsync(Session session)
    {
        // What is no id may be the token itself, which must not get into a URL, and from there into a proxy's log.
        var id = session.Parsed.GetRequiredValue(_id) is [_, ..] given && given.All(char.IsAsciiHexDigitLower)
            ? given
            : throw new InputException(_id.Name, null, "this is no token's id; give one that 'swan tokens' lists");
        await session.Api.SendAsync(HttpMethod.Delete, $"tokens/{id}");
        session.Report(new { revoked = id }, $"The token {id} is revoked.");
    }

    private sealed record Listed(string Id, string Name, string Role, string? Service, DateTimeOffset Created);

    private sealed record Made(string Id, string Token);
}
