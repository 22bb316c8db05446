namespace SwanOrleans.Model;

/// <summary>An update by way of interim plans, for rule tables that cannot hold the old and the new tunnels together.</summary>
public sealed record UpdateInRounds(string Method, double PeakLoad, ImmutableArray<UpdateRound> Rounds) : Update(Method, PeakLoad);

/// <summary>Adds the tunnels of a plan, moves the traffic to it, and removes the tunnels that it does not list.</summary>
/// <param name="Interim">The plan that this round reaches. Null in the last round, which reaches the new plan.</param>
public sealed record UpdateRound(Plan? Interim, StagedUpdate Update);
