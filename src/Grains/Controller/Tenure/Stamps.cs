using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller.Tenure;

/// <summary>Numbers a controller's commands, so that a later one overtakes an earlier (safety rule 5).</summary>
internal sealed class Stamps(Authority authority)
{
    private long _sequence;

    public CommandStamp Next(OperatorIntent intent) =>
        new(authority.Epoch, ++_sequence, intent.Version) { IsPaused = intent.Pause is not null };
}
