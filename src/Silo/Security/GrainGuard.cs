using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Security;

/// <summary>Lets an Orleans client ask for its own service's grants, and do nothing else.</summary>
internal sealed class GrainGuard(ClusterKey key, Gatekeeper gate) : IIncomingGrainCallFilter
{
    /// <summary>A client cannot start without the list of grain types. Orleans does not make this interface public.</summary>
    private const string Manifest = "Orleans.Runtime.IClusterManifestSystemTarget";

    public static RefusedException SilosOnly() => new(Refusal.Denied, "An Orleans client may only ask for grants.");

    public Task Invoke(IIncomingGrainCallContext context)
    {
        if (key.IsPresent || gate.IsOpen)
        {
            return context.Invoke();
        }

        var method = context.InterfaceMethod;
        return method.DeclaringType == typeof(IHostShimGrain) && method.Name == nameof(IHostShimGrain.Ask) ? AskAsync(context)
            : method.DeclaringType?.FullName == Manifest || IsTick(context) ? context.Invoke()
            : throw SilosOnly();
    }

    /// <summary>A timer's tick passes the filters too. Its request has no serializer, so a client cannot send one.</summary>
    private static bool IsTick(IIncomingGrainCallContext context) =>
        context.Request.GetType() is { Name: "TimerTickInvoker", Namespace: "Orleans.Runtime" };

    private async Task AskAsync(IIncomingGrainCallContext context)
    {
        var caller = await gate.IdentifyAsync(RequestContext.Get(CallToken.Entry) as string)
            ?? throw new RefusedException(Refusal.Denied, Gatekeeper.Unknown);
        RequestContext.Clear();
        if (!gate.TryCount(caller))
        {
            throw new GatewayTooBusyException(gate.TooFast);
        }

        if (!caller.May(Role.Host, CompoundKey.Split(context.TargetId.Key.ToString()!).First))
        {
            throw new RefusedException(Refusal.Denied, "The token's role or service does not allow this.");
        }

        try
        {
            await context.Invoke().WaitAsync(caller.Revoked);
        }
        catch (OperationCanceledException) when (caller.Revoked.IsCancellationRequested)
        {
            throw new RefusedException(Refusal.Denied, Gatekeeper.Unknown);
        }
    }
}
