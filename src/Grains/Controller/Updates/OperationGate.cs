using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>Puts a schedule's operations to the verifier, with the shares that the switches will really use (safety rule 8).</summary>
internal sealed class OperationGate(Plan from, SafetyLimits limits, IReadOnlyDictionary<string, int> freeEntries, SplitBuckets buckets)
{
    private readonly OperationGuard _guard = new(from, from.Links, limits, freeEntries);
    private readonly Dictionary<Operation, Clearance> _underWay = [];

    /// <inheritdoc cref="OperationGuard.PeakLoad"/>
    public double PeakLoad => _guard.PeakLoad;

    /// <exception cref="RoundFailedException">It is not safe beside those that are under way.</exception>
    public void Pass(Operation operation)
    {
        var clearance = operation switch
        {
            AddRule add => _guard.AddRule(add.Switch, add.Route),
            RemoveRule remove => _guard.RemoveRule(remove.Switch, remove.Route),
            SetSplit split => _guard.SetSplit(split.Flow, buckets.AsForwarded(split)),
            SetRate rate => _guard.SetRate(rate.Flow, rate.RateMbps),
            _ => throw new ArgumentException($"{operation} cannot be verified.", nameof(operation)),
        };
        _underWay[operation] = clearance.Refusal is { } fault
            ? throw new RoundFailedException($"The verifier refused an operation: {fault}")
            : clearance;
    }

    /// <inheritdoc cref="OperationGuard.HasRoom"/>
    public bool HasRoom(string link, double totalMbps, double protectedMbps) => _guard.HasRoom(link, totalMbps, protectedMbps);

    public void Confirm(Operation operation)
    {
        _underWay[operation].Confirm();
        _underWay.Remove(operation);
    }
}
