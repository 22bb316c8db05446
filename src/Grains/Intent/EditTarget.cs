using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Grains.Intent;

/// <summary>The part of the intent that an edit's conditions are about.</summary>
/// <param name="TagIn">Null where the part does not exist.</param>
internal sealed record EditTarget(string Noun, Func<IntentDocument, string?> TagIn)
{
    public static EditTarget Whole { get; } = new("The intent", IntentTags.Of);

    public static EditTarget Network { get; } =
        new("The network", intent => intent.NetworkFile is { } file ? IntentTags.OfNetwork(file) : null);

    public static EditTarget Policy { get; } = new("The policy", intent => IntentTags.Of(intent.Policy));

    public static EditTarget Pause { get; } = new("The pause", intent => TagOf(intent.Pause));

    public static EditTarget Service(string name) => new($"Service {Printable.Quote(name)}", intent => TagOf(intent.FindService(name)));

    public static EditTarget Drain(Drain drain) => new("The drain", intent => TagOf(intent.FindDrain(drain)));

    /// <param name="altersNothing">
    /// Then a tag that no longer matches is let pass, as RFC 9110 13.1.1 allows: this may be the repeat of a write that landed.
    /// </param>
    /// <exception cref="RefusedException">A condition does not hold.</exception>
    public void Check(Edit edit, IntentDocument intent, bool altersNothing)
    {
        if (edit is { IfMatch: null, IfNoneMatch.IsEmpty: true })
        {
            return;
        }

        var tag = TagIn(intent);
        if (edit.IfMatch is { } wanted && !IsAmong(wanted) && !altersNothing)
        {
            throw new RefusedException(Refusal.Conflict, tag is null
                ? $"{Noun} does not exist, so If-Match cannot hold. Leave the header out to create it."
                : $"{Noun} has changed since it was read. Read it again, and make the edit on what is there now.");
        }

        if (IsAmong(edit.IfNoneMatch))
        {
            throw new RefusedException(Refusal.Conflict, $"{Noun} already exists. To replace it, read it and send its ETag as If-Match.");
        }

        bool IsAmong(ImmutableArray<string> tags) => tag is not null && (tags.Contains(tag) || tags.Contains(Edit.Any));
    }

    private static string? TagOf<T>(T? part)
        where T : class => part is null ? null : IntentTags.OfValue(part);
}
