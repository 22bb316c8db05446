namespace SwanOrleans.Planning.Updates;

/// <summary>One way to plan an update. <see cref="UpdatePlanner"/> chooses among them by name.</summary>
internal interface IUpdateMethod
{
    string Name { get; }

    UpdateOutcome Plan(Transition transition, UpdateOptions options, CancellationToken cancellationToken);
}
