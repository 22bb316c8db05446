using System.Diagnostics.CodeAnalysis;
using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates;

/// <summary>An update, or the reason why the method has none.</summary>
public sealed record UpdateOutcome
{
    private UpdateOutcome(Update? update, string? refusal) => (Update, Refusal) = (update, refusal);

    public Update? Update { get; }

    public string? Refusal { get; }

    [MemberNotNullWhen(true, nameof(Update))]
    [MemberNotNullWhen(false, nameof(Refusal))]
    public bool IsFound => Update is not null;

    internal static UpdateOutcome Found(Update update) => new(update, null);

    internal static UpdateOutcome Refused(string reason) => new(null, reason);
}
