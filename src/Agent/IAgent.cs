namespace SwanOrleans.Agent;

/// <summary>What <c>swan agent</c> runs on a host.</summary>
public interface IAgent
{
    /// <summary>What <see cref="RunAsync"/> would run, as a shell script. It changes nothing here, and asks for no grant.</summary>
    Task<string> DescribeAsync(CancellationToken cancellationToken);

    /// <param name="ready">Called once, when the rules are in place.</param>
    Task RunAsync(Action ready, CancellationToken stopping);
}
