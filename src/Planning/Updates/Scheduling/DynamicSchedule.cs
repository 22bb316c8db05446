using SwanOrleans.Planning.Updates.Dynamic;

namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>
/// Starts each operation as soon as it is safe, whatever becomes of those under way (Dionysus 5 and 6). It covers a whole round: rates
/// come down, rules go in, traffic moves, rules come out and rates go up, each flow at its own pace.
/// </summary>
public sealed class DynamicSchedule : IUpdateSchedule
{
    private readonly Agenda _agenda = new();
    private readonly Outbox _outbox = new();
    private readonly DependencyGraph _graph;
    private readonly CriticalPaths? _order;
    private readonly RuleWork _rules;
    private readonly FlowWork _work;
    private readonly Dispatcher _dispatcher;
    private bool _hasStarted;

    /// <exception cref="ArgumentException">A plan is malformed, or the new plan does not fit the links or the tables.</exception>
    public DynamicSchedule(ScheduleRequest request)
    {
        if (request.Scratch is not (>= 0 and < 1))
        {
            throw new ArgumentException($"Scratch is {request.Scratch}; it must be at least 0 and below 1.");
        }

        _graph = new(request, _agenda);
        _order = request.IsOpportunistic ? null : new(_graph, _agenda);
        _rules = new(_agenda, _outbox);
        _work = new(_agenda, _outbox, _rules);
        _dispatcher = new(_agenda, _rules, _work);
    }

    public bool IsFinished => _outbox.IsIdle
        && _graph.Flows.TrueForAll(flow => flow.IsDone && (_hasStarted || flow.HeldMbps == flow.RateMbps))
        && _graph.Rules.TrueForAll(rules => rules.IsSettled);

    public IReadOnlyList<Operation> Start()
    {
        if (!_hasStarted)
        {
            Begin();
        }

        _order?.Refresh();
        List<Resource>? postponed = null;
        do
        {
            Dispatch();
        }
        while (BreakDeadlock(ref postponed));

        postponed?.ForEach(_agenda.Suspect);
        return _outbox.TakeNew();
    }

    /// <exception cref="ArgumentException">The operation is not under way.</exception>
    public void Finish(Operation operation)
    {
        _outbox.Finish(operation);
        if (operation is SetSplit or SetRate)
        {
            _order?.NoteProgress();
        }
    }

    private void Begin()
    {
        _hasStarted = true;
        foreach (var flow in _graph.Flows)
        {
            if (flow.HeldMbps < flow.RateMbps)
            {
                _work.SetRate(flow, flow.HeldMbps);
            }

            _agenda.Wake(flow);
        }

        // What flows wait for goes to the switches first.
        _order?.Refresh();
        Dispatch();
        foreach (var rules in _graph.Rules.Where(rules => rules.Takers.Count + rules.Holders.Count == 0))
        {
            if (rules is { IsWanted: true, State: RuleState.Absent })
            {
                _agenda.IdleRules.Enqueue(rules);
            }
            else if (rules is { IsWanted: false, State: RuleState.Installed })
            {
                _rules.Remove(rules);
            }
        }
    }

    private void Dispatch()
    {
        while (_agenda.TakeWoken() is [_, ..] flows)
        {
            Array.ForEach(flows, _dispatcher.Advance);
        }

        while (_agenda.IdleRules.TryDequeue(out var rules))
        {
            _rules.InstallIdle(rules);
        }
    }

    /// <returns>True if it started anything.</returns>
    private bool BreakDeadlock(ref List<Resource>? postponed)
    {
        while (_agenda.Suspects.FirstOrDefault() is { } suspect)
        {
            if (suspect.Waiting.Moves.Any() && Deadlock.Behind(suspect) is { } deadlock)
            {
                if (deadlock.Flows.FindAll(_dispatcher.Force).Count > 0 || Limit(RateLimits.For(deadlock)))
                {
                    return true;
                }

                (postponed ??= []).Add(suspect);
            }

            _agenda.Suspects.Remove(suspect);
        }

        return false;
    }

    private bool Limit(RateLimits.Cut[] cuts)
    {
        foreach (var (flow, rateMbps, evicts) in cuts)
        {
            flow.IsEvicted = evicts;
            if (rateMbps < flow.RateMbps)
            {
                flow.IsBeingLimited = true;
                _work.SetRate(flow, rateMbps);
            }

            _agenda.Wake(flow);
        }

        return cuts.Length > 0;
    }
}
