namespace SwanOrleans.Grains.Controller.Links;

/// <summary>How soon news of a port needs a round.</summary>
internal enum Urgency
{
    None,

    /// <summary>After a pause, so that news which keeps coming does not run rounds back to back.</summary>
    Spaced,

    /// <summary>At once, but no switch interrupts twice before a round has finished. So news cannot keep all from finishing.</summary>
    Prompt,

    /// <summary>At once, whatever is running.</summary>
    Immediate,
}
