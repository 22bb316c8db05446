namespace SwanOrleans.Model;

/// <summary>The bytes that an ingress rule has taken in since it was installed, <paramref name="Age"/> ago by the switch's clock.</summary>
public readonly record struct IngressCounter(string Destination, TrafficClass Class, ulong Bytes, TimeSpan Age);
