namespace SwanOrleans.Planning.Solving;

internal enum SolverBackend
{
    Clp,
    Glop,
    Highs,

    /// <summary>The first choice for any program with integer variables.</summary>
    Scip,
}

internal enum SolveOutcome
{
    Optimal,
    Infeasible,

    /// <summary>The search ran out of nodes, with a solution that may not be the best.</summary>
    Unproved,

    /// <summary>The search ran out of nodes before it had any solution.</summary>
    Undecided,
}

/// <summary>A program in managed memory, from which any back end can be loaded.</summary>
internal sealed class ProgramModel
{
    public List<(double Lower, double Upper, double Objective, bool IsInteger)> Variables { get; } = [];

    public List<(double Lower, double Upper)> Rows { get; } = [];

    /// <summary>Only ever appended to. Of two entries for one row and variable, the later holds.</summary>
    public List<(int Row, int Variable, double Value)> Coefficients { get; } = [];

    public bool Maximize { get; set; }

    public double? Tolerance { get; set; }

    public int? MostNodes { get; set; }

    public bool PrefersPrimal { get; set; }

    public bool HasIntegers { get; set; }
}

/// <param name="Duals">Null, as are the reduced costs, where the back end gives none.</param>
internal sealed record ProgramSolution(double Objective, double[] Values, double[]? Duals, double[]? ReducedCosts);
