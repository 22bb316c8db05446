namespace SwanOrleans.Contracts;

/// <summary>Orders a controller's commands, so that one that was delayed or that comes from a deposed controller is refused.</summary>
/// <param name="IntentVersion">The version of the operator's intent that the command was worked out from.</param>
[GenerateSerializer, Immutable, Alias("swan.stamp")]
public readonly record struct CommandStamp(long Epoch, long Sequence, long IntentVersion)
{
    /// <summary>It is given during a pause, so a switch that it surveys is not repaired.</summary>
    [Id(0)]
    public bool IsPaused { get; init; }

    /// <summary>The stamp to remember once <paramref name="next"/> has been accepted.</summary>
    /// <exception cref="RefusedException">It is older than this one.</exception>
    public CommandStamp Admit(CommandStamp next) =>
        (next.Epoch, next.Sequence).CompareTo((Epoch, Sequence)) >= 0
            ? next
            : throw new RefusedException(
                Refusal.Stale, $"Command {next.Sequence} of epoch {next.Epoch} came after command {Sequence} of epoch {Epoch}.");
}
