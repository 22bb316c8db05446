namespace SwanOrleans.Formats.Tests.Quantities;

public sealed class TimestampsTests
{
    [Theory]
    [InlineData("00:00:00", "2004-03-01", "2004/3/1", "2004.03.01", "20040301", "1.3.2004", "1. 3. 2004", "1 Mar 2004", "01-MAR-2004")]
    [InlineData("00:00:00", "March 1, 2004", "Mar. 1st 2004", "Monday, 1 March 2004", "1078099200", "1078099200000", "1 Mar 2004 12 AM")]
    [InlineData("00:05:00", "20040301-0005", "20040301T000500Z", "200403010005", "2004-03-01t00:05z", "March 1, 2004 at 12:05 a.m.")]
    [InlineData("13:30:00", "1.3.2004 13:30", "2004-03-01 1:30\u202fPM", "Mon, 01 Mar 2004 13:30:00 GMT", "2004-03-01T19:00+0530")]
    [InlineData("13:30:00", "2004-03-01 13:30 UTC", "2004-03-01 08:30:00-05", "1 Mar 2004 14:30 UTC+1", "1 Mar 2004 13:00 -00:30")]
    [InlineData("12:00:00.25", "1078142400.25", "2004-03-01T12:00:00.250000000Z", "Mar 1, 2004, 12:00:00.25 pm")]
    public void The_usual_spellings_name_one_time(string clock, params string[] spellings) =>
        Assert.All(spellings, text => Assert.Equal($"2004-03-01T{clock}Z", Read(text)));

    [Theory]
    [InlineData("13/03/2004", "2004-03-13")]
    [InlineData("3/13/2004", "2004-03-13")]
    [InlineData("3.13.2004", "2004-03-13")]
    [InlineData("03-03-2004", "2004-03-03")]
    public void A_date_may_show_its_own_order(string text, string day) => Assert.Equal($"{day}T00:00:00Z", Read(text));

    [Theory]
    [InlineData("01/03/2004", "1-3-2004", "1.3.04", "1 Mar", "March 2004", "13:30", "38047", "2004030100", "30 Feb 2004", "1 Foo 2004")]
    [InlineData("2004-03-01 13:30 CET", "2004-03-01 13:30 PM", "2004-03-01 13", "2004-03-01 25:00", "1/3-2004", "13/13/2004", "")]
    public void What_is_unclear_or_no_time_is_refused(params string[] texts) => Assert.All(texts, text => Assert.Null(Read(text)));

    private static string? Read(string text) => Timestamps.TryParse(text, out var time) ? Timestamps.Format(time) : null;
}
