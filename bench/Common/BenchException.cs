namespace SwanOrleans.Bench.Common;

/// <summary>A benchmark cannot go on, for a reason that its message tells the user.</summary>
internal sealed class BenchException(string message) : Exception(message);
