namespace SwanOrleans.Model;

/// <summary>A rate in Mbps for each class.</summary>
public readonly record struct ClassRates(double Interactive, double Elastic, double Background)
{
    public double Total => Interactive + Elastic + Background;

    public double this[TrafficClass trafficClass] => trafficClass switch
    {
        TrafficClass.Interactive => Interactive,
        TrafficClass.Elastic => Elastic,
        _ => Background,
    };

    public static ClassRates Of(Func<TrafficClass, double> mbps) =>
        new(mbps(TrafficClass.Interactive), mbps(TrafficClass.Elastic), mbps(TrafficClass.Background));

    public static ClassRates CarriedBy(IEnumerable<PlannedFlow> flows) =>
        flows.Aggregate(default(ClassRates), (sum, planned) => sum.Plus(planned.Flow.Class, planned.RateMbps));

    public ClassRates Plus(TrafficClass trafficClass, double mbps) => trafficClass switch
    {
        TrafficClass.Interactive => this with { Interactive = Interactive + mbps },
        TrafficClass.Elastic => this with { Elastic = Elastic + mbps },
        _ => this with { Background = Background + mbps },
    };
}
