namespace SwanOrleans.OpenFlow;

/// <summary>A switch refused something without which it cannot be driven, so it is of no more use than one that is lost.</summary>
public sealed class SwitchRefusedException(string message) : IOException(message);
