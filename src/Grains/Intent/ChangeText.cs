using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Grains.Intent;

/// <summary>Puts differences into words. However many there are, the result is short enough to be stored with every change.</summary>
public static class ChangeText
{
    private const int MostSpeltOut = 3;
    private const int LongestDetail = 160;

    public static string Noun(this IntentPart part) => part switch
    {
        IntentPart.RiskGroup => "risk group",
        IntentPart.LinkDrain => "link drain",
        IntentPart.SwitchDrain => "switch drain",
        IntentPart.Policy => "policy key",
        _ => $"{part}".ToLowerInvariant(),
    };

    /// <summary>Such as <c>added 2 sites, changed 1 link</c>.</summary>
    public static string Tally(IEnumerable<Difference> differences) => string.Join(
        ", ",
        differences.CountBy(difference => (difference.Kind, difference.Part)).Select(count => count switch
        {
            { Key.Part: IntentPart.Pause or IntentPart.Network } => $"{Verb(count.Key.Kind)} the {count.Key.Part.Noun()}",
            { Key.Part: IntentPart.Switch, Value: > 1 } => $"{Verb(count.Key.Kind)} {count.Value} switches",
            _ => $"{Verb(count.Key.Kind)} {count.Value} {count.Key.Part.Noun()}{(count.Value > 1 ? "s" : "")}",
        }));

    internal static string Of(ImmutableArray<Difference> differences, bool isImport) => (isImport ? "imported an intent, which " : "")
        + (differences.Length > MostSpeltOut ? Tally(differences) : string.Join(", ", differences.Select(Phrase)));

    /// <summary>The service, link and switch that were changed, where there is just one of the kind.</summary>
    internal static ImmutableDictionary<string, string> Subjects(ImmutableArray<Difference> differences) => differences
        .GroupBy(difference => difference.Part switch
        {
            IntentPart.Service => "service",
            IntentPart.Link or IntentPart.LinkDrain => "link",
            IntentPart.Switch or IntentPart.SwitchDrain => "switch",
            _ => null,
        })
        .Where(kind => kind.Key is not null && kind.Count() == 1)
        .ToImmutableDictionary(kind => kind.Key!, kind => kind.Single().Name!);

    private static string Verb(DifferenceKind kind) => $"{kind}".ToLowerInvariant();

    private static string Phrase(Difference difference)
    {
        var (kind, part, name, detail) = difference;
        var what = (kind, part) switch
        {
            (DifferenceKind.Added, IntentPart.Pause) => "paused the controller",
            (DifferenceKind.Removed, IntentPart.Pause) => "resumed the controller",
            (_, IntentPart.Pause or IntentPart.Network) => $"changed the {part.Noun()}",
            (_, IntentPart.Policy) => $"changed the policy's {name}",
            (_, IntentPart.LinkDrain) => $"{Verb(kind)} the drain of link {Printable.Quote(name)}",
            (_, IntentPart.SwitchDrain) => $"{Verb(kind)} the drain of switch {Printable.Quote(name)}",
            _ => $"{Verb(kind)} {part.Noun()} {Printable.Quote(name)}",
        };
        return detail is "" ? what
            : detail.Length <= LongestDetail ? $"{what} ({detail})"
            : $"{what} ({string.Concat(detail.EnumerateRunes().Take(LongestDetail))}...)";
    }
}
