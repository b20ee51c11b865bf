using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

internal static class CalendarBinder
{
    public const int MaxPeriods = 20_000;

    // A year has a whole number of steps: twelve months of 30 days, or 52 weeks where the step is in weeks.
    private const int DaysInYearOfMonths = 12 * 30;
    private const int DaysInYearOfWeeks = 52 * 7;
    private const int MaxDaysInStep = 100 * DaysInYearOfWeeks;

    private static readonly string[] SettingNames = ["periods", "step", "starts", "seasons", "cyclic", "open"];

    /// <summary>Declares the seasons, and leaves the rest for when the calendar is needed.</summary>
    public static Deferred<Calendar> Declare(
        CalendarSyntax syntax, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
    {
        var settings = Settings.Of(syntax.Block, diagnostics, flags: ["cyclic", "open"]);
        settings.RejectAllBut(diagnostics, "calendar setting", SettingNames);
        foreach (var season in SeasonsIn(settings.All).GroupBy(name => name.Text).Select(names => names.First()))
            symbols.DeclareConstant(season, NameKind.Season, () => Value.Of(season.Text));

        var isBroken = syntax.Block.Broken.Count > 0 || settings.All.Count() < syntax.Block.Settings.Count;
        return new Deferred<Calendar>(syntax.Location, "the calendar", diagnostics, () =>
            isBroken ? throw new AlreadyReportedException() : Bind(syntax.Location, settings, binder));
    }

    /// <summary>Records the names in a calendar, which is not bound at all if one of its lines is wrong.</summary>
    public static void Record(CalendarSyntax syntax, NameRecorder? recorder)
    {
        foreach (var season in SeasonsIn(syntax.Block.Settings))
            recorder?.Declare(season, NameKind.Season);
        recorder?.ReadSettings(syntax.Block, Scope.Constant);
    }

    private static IEnumerable<NameSyntax> SeasonsIn(IEnumerable<SettingSyntax> settings) => settings
        .Where(setting => setting.Name.Text == "seasons")
        .SelectMany(setting => (setting.Value as ListSyntax)?.Items.OfType<NameSyntax>() ?? []);

    private static Calendar Bind(Location at, Settings settings, ExpressionBinder binder)
    {
        var count = settings["periods"]?.Value ?? throw new ModelException(
            NameErrors.Missing(at, "the calendar does not say how many periods it has", "periods 12"));
        var periods = binder.Whole(count, 1, MaxPeriods, "the number of periods");
        var horizon = (settings["cyclic"], settings["open"]) switch
        {
            (null, null) => Horizon.Closed,
            (_, null) => Horizon.Cyclic,
            (null, _) => Horizon.Open,
            (_, { } open) => throw new ModelException(NameErrors.Malformed(
                open.Name.Location, "a cyclic calendar has no end to leave open", "keep one of the two")),
        };

        var seasons = settings["seasons"]?.Value is { } names ? binder.Texts(names, "the name of a season") : [];
        var firstMonth = settings["starts"]?.Value is { } starts ? MonthNumber(starts, binder) : 1;
        if (settings["step"]?.Value is not { } stepSyntax)
        {
            double? daysInSeason = seasons.Length > 0 ? (double)DaysInYearOfMonths / seasons.Length : null;
            return new Calendar(at, periods, horizon, seasons, daysInSeason, DaysInYearOfMonths, firstMonth);
        }

        var step = binder.Evaluate(stepSyntax);
        if (step.AsDuration() is not { Periods: 0 } duration)
            throw step.IsNot("days, weeks, months or years", stepSyntax.Location);
        var daysInYear = duration.Weeks != 0 ? DaysInYearOfWeeks : DaysInYearOfMonths;
        var days = duration.InDays(daysInYear);
        if (days is > 0 and <= MaxDaysInStep)
            return new Calendar(at, periods, horizon, seasons, days, daysInYear, firstMonth);
        throw new ModelException(ValueErrors.OutOfRange(
            stepSyntax.Location, "the step", Numbers.Plain(days) + " days", "more than nothing and at most 100 years"));
    }

    private static int MonthNumber(ExpressionSyntax syntax, ExpressionBinder binder)
    {
        var month = binder.Evaluate(syntax);
        var number = Calendar.MonthNumber(month.Name ?? "");
        return number > 0 ? number : throw month.IsNot("a month", syntax.Location);
    }
}
