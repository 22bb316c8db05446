using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Tests.Updates.Replay;

/// <summary>A staged update with its rates: those that fall come down first, and those that rise go up last.</summary>
internal sealed class StagedRound : IUpdateSchedule
{
    private readonly Queue<IUpdateSchedule> _parts = [];

    public StagedRound(ScheduleRequest request)
    {
        var to = request.To;
        var finalMbps = to.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.RateMbps);
        var from = new Plan(to.Links, request.From.Flows);
        Limit(planned => finalMbps.GetValueOrDefault(planned.Flow.Name));
        var roomMbps = from.Flows.Select(planned => planned.Flow.Name).Zip(ScratchRoom.RatesMbps(from, request.Scratch)).ToDictionary();
        Limit(planned => roomMbps[planned.Flow.Name]);

        // Unsplittable flows may leave no way in steps. They then wait, and the others always have one.
        var options = new UpdateOptions { Method = "staged", Scratch = request.Scratch };
        if (UpdatePlanner.Plan(from, to, options).Update is not StagedUpdate update)
        {
            Limit(planned => planned.Flow.Splittable ? planned.RateMbps : 0);
            update = Assert.IsType<StagedUpdate>(UpdatePlanner.Plan(from, to, options).Update);
        }

        if (request.WholeWeights)
        {
            var safeMbps = RoundedUpdate.SafeRates(update, to.Links, PartsOf).ToLookup(safe => safe.Flow, safe => safe.RateMbps);
            Limit(planned => safeMbps[planned.Flow.Name].Append(planned.RateMbps).Min());
            update = RoundedUpdate.Of(update, from, to, PartsOf);
        }

        _parts.Enqueue(new Rates(from));
        _parts.Enqueue(new StagedSchedule(from, to, update));
        _parts.Enqueue(new Rates(to));

        int PartsOf(string name) => request.PartsOf(from.Flows.Single(planned => planned.Flow.Name == name).Flow);

        void Limit(Func<PlannedFlow, double> mostMbps) =>
            from = new(to.Links, [.. from.Flows.Select(planned => planned.At(Math.Min(planned.RateMbps, mostMbps(planned))))]);
    }

    public bool IsFinished => _parts.All(part => part.IsFinished);

    public IReadOnlyList<Operation> Start()
    {
        while (_parts.Count > 1 && _parts.Peek().IsFinished)
        {
            _parts.Dequeue();
        }

        return _parts.Peek().Start();
    }

    public void Finish(Operation operation) => _parts.Peek().Finish(operation);

    private sealed class Rates(Plan plan) : IUpdateSchedule
    {
        private Operation[] _unsent = [.. plan.Flows.Select(planned => new SetRate(planned.Flow, planned.RateMbps))];
        private int _left = plan.Flows.Length;

        public bool IsFinished => _left == 0;

        public IReadOnlyList<Operation> Start() => Interlocked.Exchange(ref _unsent, []);

        public void Finish(Operation operation) => _left--;
    }
}
