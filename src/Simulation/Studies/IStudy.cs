using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies;

/// <summary>One question that can be asked of a scenario.</summary>
internal interface IStudy
{
    /// <summary>As <c>--study</c> takes it.</summary>
    string Name { get; }

    /// <param name="progress">Told, from any thread, the fraction of the time that has passed, as nearly as that is known.</param>
    /// <exception cref="ScenarioException">The scenario does not allow it.</exception>
    Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken);
}
