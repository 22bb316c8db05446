namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>A round could not go on, for a reason that an operator can act on. What it has done so far is safe.</summary>
internal sealed class RoundFailedException(string message) : Exception(message);
