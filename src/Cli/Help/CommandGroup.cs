using System.CommandLine;

namespace SwanOrleans.Cli.Help;

/// <summary>Commands that the root's help lists under one heading.</summary>
internal sealed record CommandGroup(string Heading, ImmutableArray<Command> Commands);
