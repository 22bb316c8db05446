using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Dionysus offline: the schedule that the live controller uses, with flows at their held rates, on a modelled clock.</summary>
internal sealed class DynamicMethod : IUpdateMethod
{
    public string Name => UpdateMethods.Dynamic;

    public static ScheduleRequest RequestFor(Transition transition, UpdateOptions options)
    {
        var heldMbps = transition.Flows.ToDictionary(flow => flow.Name, flow => flow.HeldMbps);
        return new(AtHeldRates(transition.From), AtHeldRates(transition.To)) { Scratch = options.Scratch, Forwarding = options.Forwarding };

        Plan AtHeldRates(Plan plan) => new(plan.Links, [.. plan.Flows.Where(planned => heldMbps.ContainsKey(planned.Flow.Name))
            .Select(planned => planned.At(heldMbps[planned.Flow.Name]))]);
    }

    public UpdateOutcome Plan(Transition transition, UpdateOptions options, CancellationToken cancellationToken)
    {
        var nodes = transition.Links.SelectMany(link => (string[])[link.From, link.To]);
        if (options.SlowSwitches.Keys.Except(nodes).Order(StringComparer.Ordinal).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"Neither plan has a switch '{unknown}' that could be slow.");
        }

        DynamicSchedule schedule;
        try
        {
            schedule = new(RequestFor(transition, options));
        }
        catch (ArgumentException unfit)
        {
            // The transition has shown the plans to be well formed, so it is the new plan that cannot be reached.
            return UpdateOutcome.Refused(unfit.Message);
        }

        var clock = new ModelledClock(operation =>
            operation is SetRate ? options.SwitchMs : options.SlowSwitches.GetValueOrDefault(operation.Switch, options.SwitchMs));
        return UpdateOutcome.Found(new MoveLog(transition).Of(Name, clock.Run(schedule, cancellationToken)));
    }
}
