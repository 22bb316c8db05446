namespace SwanOrleans.Planning.Verification;

/// <summary>The guard's answer about one operation. One that may be sent is in doubt until it is confirmed.</summary>
public sealed class Clearance
{
    private readonly Action? _confirm;

    private Clearance(string? refusal, Action? confirm) => (Refusal, _confirm) = (refusal, confirm);

    /// <summary>Why the operation must not be sent, as a sentence; null if it may be. A refused operation is not counted.</summary>
    public string? Refusal { get; }

    /// <summary>The operation is known to have happened. One that failed or timed out is never confirmed.</summary>
    /// <exception cref="InvalidOperationException">It was refused.</exception>
    public void Confirm() => (_confirm ?? throw new InvalidOperationException($"A refused operation was sent. {Refusal}"))();

    internal static Clearance Granted(Action confirm) => new(null, confirm);

    internal static Clearance Refused(string reason) => new(reason, null);
}
