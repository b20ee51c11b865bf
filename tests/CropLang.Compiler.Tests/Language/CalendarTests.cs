using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Tests.Language;

public class CalendarTests
{
    [Theory]
    [InlineData("step 10 days", "1 year", 36)]
    [InlineData("step 10 days", "1 month", 3)]
    [InlineData("step 10 days", "91 days", 10)]
    [InlineData("step 1 week", "1 year", 52)]
    [InlineData("step 2 weeks", "3 months", 7)]
    [InlineData("step 1 year", "18 months", 2)]
    [InlineData("seasons [a, b, c]", "2 years", 6)]
    [InlineData("step 1 month", "5", 5)]
    public void A_duration_is_whole_periods(string calendar, string duration, int periods) =>
        Assert.Equal(periods, Farm($"periods 60; {calendar}", $"duration {duration}").Crops[1].Duration);

    [Theory]
    [InlineData("periods 6", "3", "3")]
    [InlineData("periods 6", "[1, 3..4, 9]", "1 3 4")]
    [InlineData("periods 6; cyclic", "5..2", "1 2 5 6")]
    [InlineData("periods 7; seasons [a, b, c]", "a", "1 4 7")]
    [InlineData("periods 6; seasons [a, b, c]", "c..a", "1 3 4 6")]
    [InlineData("periods 12; step 1 month", "november..february", "1 2 11 12")]
    [InlineData("periods 14; step 1 month; starts october", "november", "2 14")]
    [InlineData("periods 9; step 10 days", "february", "4 5 6")]
    [InlineData("periods 9; step 20 days", "february..march", "3 4 5")]
    [InlineData("periods 14; step 1 week", "march", "10 11 12 13")]
    public void Periods_by_number_month_and_season(string calendar, string sow, string expected)
    {
        var model = Farm(calendar, $"sow {sow}");
        Assert.Equal(expected, string.Join(' ', Enumerable.Range(1, model.Calendar.Periods).Where(model.Crops[1].CanBeSownIn)));
    }

    [Theory]
    [InlineData("periods 5; step 6 months; starts october", "1-2 3-4 5-5")]
    [InlineData("periods 6; step 5 months", "1-3 4-5 6-6")]
    [InlineData("periods 53; step 1 week", "1-52 53-53")]
    [InlineData("periods 4; seasons [a, b, c]", "1-3 4-4")]
    public void Years_count_from_the_first_period_and_the_last_may_be_short(string calendar, string expected)
    {
        var rule = Farm(calendar, "", "require each year: total(1) >= 1").Rules.OfType<Requirement>().Single();
        Assert.Equal(expected, string.Join(' ', rule.Slices.Select(slice => $"{slice.FirstPeriod}-{slice.LastPeriod}")));
    }

    private static BoundModel Farm(string calendar, string crop, string rules = "") => Models.Compile($"calendar {{ {calendar} }}\ncrop rice {{ {crop} }}\nplot north\n{rules}").Bound;
}
