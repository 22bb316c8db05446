namespace SwanOrleans.Planning.Solving;

/// <summary>
/// A linear or mixed-integer program, with variables and rows numbered from 0 in the order they were added. Anything may be
/// added or changed between solves, and the next solve starts from the last basis. Not for use by two threads at once.
/// </summary>
internal sealed class LinearProgram(SolverBackend backend = SolverBackend.Clp) : IDisposable
{
    private static readonly SolverBackend[] ContinuousBackends = [SolverBackend.Clp, SolverBackend.Glop, SolverBackend.Highs];
    private static readonly SolverBackend[] DualBackends = [SolverBackend.Clp, SolverBackend.Glop];
    private static readonly SolverBackend[] IntegerBackends = [SolverBackend.Scip, SolverBackend.Highs];

    private readonly ProgramModel _model = new();
    private NativeSolver? _native;
    private ProgramSolution? _solution;

    /// <summary>False, as at first, to minimize.</summary>
    public bool Maximize
    {
        get => _model.Maximize;
        set => _model.Maximize = value;
    }

    /// <summary>How far a solution may lie outside a bound. Null leaves it to the back end, which allows about 1e-7.</summary>
    public double? Tolerance
    {
        get => _model.Tolerance;
        init => _model.Tolerance = value;
    }

    /// <summary>Ends branch and bound after so many nodes. Unlike a time limit, it gives the same answer in every run.</summary>
    public int? MostNodes
    {
        get => _model.MostNodes;
        init => _model.MostNodes = value;
    }

    /// <summary>True for the primal simplex method, which suits a program that grows by variables.</summary>
    public bool PrefersPrimal
    {
        get => _model.PrefersPrimal;
        set => _model.PrefersPrimal = value;
    }

    /// <summary>True to keep to the back ends that give dual values.</summary>
    public bool NeedsDuals { get; set; }

    /// <summary>The back end that the next solve tries first: the last one that was used.</summary>
    public SolverBackend Backend => _native?.Backend ?? backend;

    public int VariableCount => _model.Variables.Count;

    public int RowCount => _model.Rows.Count;

    public double ObjectiveValue => Solution.Objective;

    private ProgramSolution Solution => _solution ?? throw new InvalidOperationException("The last solve found no solution.");

    public int AddVariable(double lower = 0, double upper = double.PositiveInfinity, double objective = 0, bool integer = false)
    {
        _model.Variables.Add((lower, upper, objective, integer));
        _model.HasIntegers |= integer;
        return VariableCount - 1;
    }

    /// <summary>Adds the constraint lower &lt;= sum of coefficient * variable &lt;= upper. Either bound may be infinite.</summary>
    public int AddRow(double lower, double upper)
    {
        _model.Rows.Add((lower, upper));
        return RowCount - 1;
    }

    public void SetCoefficient(int row, int variable, double value) => _model.Coefficients.Add((row, variable, value));

    public void SetVariableBounds(int variable, double lower, double upper) =>
        _model.Variables[variable] = _model.Variables[variable] with { Lower = lower, Upper = upper };

    public void SetObjective(int variable, double coefficient) =>
        _model.Variables[variable] = _model.Variables[variable] with { Objective = coefficient };

    public void AddObjective(int variable, double coefficient) =>
        SetObjective(variable, _model.Variables[variable].Objective + coefficient);

    public void SetRowBounds(int row, double lower, double upper) => _model.Rows[row] = (lower, upper);

    /// <summary>A variable's value in the last solution, which stays readable while the program is changed.</summary>
    public double Value(int variable) => Solution.Values[variable];

    /// <summary>How much the objective grows with the row's binding bound.</summary>
    /// <exception cref="SolverException">The solution came from HiGHS, or the program has integer variables.</exception>
    public double Dual(int row) => (Solution.Duals ?? throw NoDuals())[row];

    /// <summary>How much the objective grows with the variable's binding bound.</summary>
    /// <exception cref="SolverException">The solution came from HiGHS, or the program has integer variables.</exception>
    public double ReducedCost(int variable) => (Solution.ReducedCosts ?? throw NoDuals())[variable];

    /// <summary>Solves on the calling thread. GLOP and SCIP stop when cancelled; CLP and HiGHS finish the solve first.</summary>
    /// <exception cref="SolverException">The program is unbounded, or every back end ended abnormally.</exception>
    public SolveOutcome Solve(CancellationToken cancellationToken)
    {
        _solution = null;

        // CLP crashes the process on a program that has rows but no coefficient.
        var able = _model.HasIntegers ? (MostNodes is null ? IntegerBackends : [SolverBackend.Scip])
            : _model.Coefficients.Count == 0 ? [SolverBackend.Glop]
            : NeedsDuals ? DualBackends
            : ContinuousBackends;
        var preferred = Backend;
        var failures = new List<string>();
        foreach (var candidate in able.OrderBy(other => other != preferred))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (_native?.Backend != candidate)
            {
                Dispose();
                _native = new NativeSolver(candidate, _model);
            }

            if (_native.Solve(cancellationToken, out var status) is { } outcome)
            {
                _solution = outcome is SolveOutcome.Optimal or SolveOutcome.Unproved ? _native.ReadSolution() : null;
                return outcome;
            }

            failures.Add($"{candidate} ended as {status}");
        }

        throw new SolverException(
            $"A program of {VariableCount} variables and {RowCount} rows was not solved: {string.Join(", ", failures)}.");
    }

    public void Dispose()
    {
        _native?.Dispose();
        _native = null;
    }

    private SolverException NoDuals() => new($"The solution came from {_native?.Backend}, which gives no dual values.");
}
