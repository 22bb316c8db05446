namespace SwanOrleans.Grains.Brokers;

/// <summary>What a host's reports for one lane show beside its grants: that it leaves them unused, or that it ignores them.</summary>
internal sealed class Conduct
{
    /// <summary>Reports are gathered for this long before they are judged. One that covers a few packets says nothing.</summary>
    private const double WindowSeconds = 1;

    // A steady sender uses 1 / Headroom of its cap, which is between the two shares. So its cap stays where it is.
    private const double Headroom = 1.5;
    private const double SlackShare = 0.6;
    private const double FullShare = 0.85;
    private const double SlackSeconds = 4;

    // What an idle host keeps, with which to show that it has woken.
    private const double KeptShare = 0.05;
    private const double KeptMbps = 1;

    private const double Margin = 1.1;
    private const double MarginMbps = 0.1;
    private const int WindowsToExceed = 2;

    private (double Seconds, double Megabits) _window;
    private (double LeastMbps, double MostMbps) _granted = (double.PositiveInfinity, 0);
    private (double Seconds, double PeakMbps) _slack;
    private double _mostBeforeMbps = double.PositiveInfinity;
    private double _askedMbps;
    private double _floorMbps;
    private int _windowsOver;

    /// <summary>The most that the host is taken to want.</summary>
    public double CapMbps { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether its last report showed any traffic.</summary>
    public bool IsSending { get; private set; }

    /// <summary>Set while the host sends clearly more than it was granted.</summary>
    public (double SentMbps, double GrantedMbps)? Excess { get; private set; }

    /// <summary>A host that asks for clearly more than before expects to need it, whatever it has been sending.</summary>
    public void Ask(double demandMbps)
    {
        if (demandMbps > Margin * _askedMbps)
        {
            Restore(demandMbps);
        }
    }

    /// <summary>Notes the grants that the host has had since it was last heard.</summary>
    public void Hold(Claim claim) =>
        _granted = (Math.Min(_granted.LeastMbps, claim.GrantedMbps), Math.Max(_granted.MostMbps, claim.OutstandingMbps));

    public void Hear(double sentMbps, double seconds, double demandMbps)
    {
        IsSending = sentMbps > 0;
        _window = (_window.Seconds + seconds, _window.Megabits + (sentMbps * seconds));
        if (_window.Seconds >= WindowSeconds)
        {
            JudgeUse(_window.Megabits / _window.Seconds, demandMbps);
            JudgeExcess(_window.Megabits / _window.Seconds);
            (_window, _granted) = (default, (double.PositiveInfinity, 0));
        }
    }

    private void Restore(double demandMbps) => (CapMbps, _slack, _askedMbps) = (double.PositiveInfinity, default, demandMbps);

    private void JudgeUse(double sentMbps, double demandMbps)
    {
        if (sentMbps >= FullShare * _granted.LeastMbps)
        {
            Restore(demandMbps);
        }
        else if (sentMbps >= SlackShare * _granted.LeastMbps)
        {
            (CapMbps, _slack) = (Math.Max(CapMbps, Headroom * sentMbps), default);
        }
        else
        {
            _slack = (_slack.Seconds + _window.Seconds, Math.Max(_slack.PeakMbps, sentMbps));
        }

        if (_slack.Seconds >= SlackSeconds)
        {
            _floorMbps = double.IsFinite(CapMbps) ? _floorMbps : Math.Max(KeptMbps, KeptShare * _granted.LeastMbps);
            (CapMbps, _slack) = (Math.Max(_floorMbps, Headroom * _slack.PeakMbps), default);
        }
    }

    /// <summary>A host's measurements run a second or two late, so the grants of the window before count too.</summary>
    private void JudgeExcess(double sentMbps)
    {
        var grantedMbps = Math.Max(_granted.MostMbps, _mostBeforeMbps);
        _windowsOver = sentMbps > (Margin * grantedMbps) + MarginMbps ? _windowsOver + 1 : 0;
        Excess = _windowsOver >= WindowsToExceed ? (sentMbps, grantedMbps) : null;
        _mostBeforeMbps = _granted.MostMbps;
    }
}
