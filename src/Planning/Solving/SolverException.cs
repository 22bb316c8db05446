namespace SwanOrleans.Planning.Solving;

/// <summary>No solver could say whether a program has a solution. It is no proof that there is none.</summary>
public sealed class SolverException(string message) : Exception(message);
