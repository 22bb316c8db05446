namespace SwanOrleans.Model;

/// <summary>What tells one flow's packets from another's.</summary>
public readonly record struct FlowKey(string Source, string Destination, TrafficClass Class)
{
    /// <summary>The flow's usual name, such as <c>ams&gt;nyc/elastic</c>.</summary>
    public override string ToString() => $"{Source}>{Destination}/{Class.Name()}";
}
