namespace SwanOrleans.OpenFlow;

/// <summary>The peer sent something that is not OpenFlow 1.3. Nothing after it on that connection can be trusted.</summary>
public sealed class MalformedMessageException(string message) : IOException(message);
