namespace SwanOrleans.Contracts;

/// <param name="TokenId">Null unless the caller used a stored token.</param>
[GenerateSerializer, Immutable, Alias("swan.author")]
public sealed record Author(string Name, string? TokenId = null);

/// <summary>The record of something that an operator changed. It is stored in the same write as the change.</summary>
/// <param name="What">Follows the author's name to make a sentence, as in <c>removed service 'backups'</c>.</param>
/// <param name="Subjects">What it concerns, under keys such as <c>service</c> and <c>link</c>.</param>
[GenerateSerializer, Immutable, Alias("swan.change")]
public sealed record Change(Guid Id, DateTimeOffset Time, Author By, string What, ImmutableDictionary<string, string> Subjects);
