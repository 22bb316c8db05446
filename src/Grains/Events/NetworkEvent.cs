namespace SwanOrleans.Grains.Events;

public enum Severity
{
    Information,
    Warning,
}

/// <summary>Something that an operator may want to know about afterwards.</summary>
/// <param name="Kind">A fixed name for programs, such as <c>over-allocation</c>.</param>
/// <param name="Message">The same for people.</param>
/// <param name="Subjects">What it concerns, under keys such as <c>service</c>, <c>host</c> and <c>flow</c>.</param>
public sealed record NetworkEvent(
    Guid Id, DateTimeOffset Time, string Kind, Severity Severity, string Message, ImmutableSortedDictionary<string, string> Subjects);
