using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

internal static class CalendarBinder
{
    public const int MaxPeriods = 20_000;

    /// <summary>Declares the seasons, and leaves the rest for when the calendar is needed.</summary>
    public static Deferred<Calendar> Declare(CalendarSyntax syntax, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
    {
        var settings = Settings.Of(syntax.Block, diagnostics, flags: ["cyclic", "open"]);
        settings.RejectAllBut(diagnostics, "calendar setting", "periods", "step", "starts", "seasons", "cyclic", "open");
        foreach (var season in SeasonsIn(settings.All).GroupBy(name => name.Text).Select(names => names.First()))
            symbols.DeclareConstant(season, NameKind.Season, () => Value.Of(season.Text));

        var isBroken = syntax.Block.Broken.Count > 0 || settings.All.Count() < syntax.Block.Settings.Count;
        return new Deferred<Calendar>(
            syntax.Location, "the calendar", diagnostics, () => isBroken ? throw new AlreadyReportedException() : Bind(syntax.Location, settings, binder));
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
        var count = settings["periods"]?.Value ?? throw new ModelException(NameErrors.Missing(at, "the calendar does not say how many periods it has", "periods 12"));
        var periods = binder.Whole(count, 1, MaxPeriods, "the number of periods");
        var horizon = (settings["cyclic"], settings["open"]) switch
        {
            (null, null) => Horizon.Closed,
            (_, null) => Horizon.Cyclic,
            (null, _) => Horizon.Open,
            (_, { } open) => throw new ModelException(NameErrors.Malformed(open.Name.Location, "a cyclic calendar has no end to leave open", "keep one of the two")),
        };

        string[] seasons = settings["seasons"]?.Value is { } names
            ? [.. binder.Evaluate(names).Flatten().Select(name => name.Kind == ValueKind.Text ? name.Name! : throw name.IsNot("the name of a season", names.Location))]
            : [];

        var firstMonth = 1;
        if (settings["starts"]?.Value is { } starts && binder.Evaluate(starts) is var month)
            firstMonth = Calendar.MonthNumber(month.Name ?? "") is > 0 and var number ? number : throw month.IsNot("a month", starts.Location);

        if (settings["step"]?.Value is not { } stepSyntax)
            return new Calendar(at, periods, horizon, seasons, seasons.Length > 0 ? 360.0 / seasons.Length : null, 360, firstMonth);

        var step = binder.Evaluate(stepSyntax);
        if (step.AsDuration() is not { Periods: 0 } duration)
            throw step.IsNot("days, weeks, months or years", stepSyntax.Location);
        var daysInYear = duration.Weeks != 0 ? 52 * 7 : 360;
        var days = duration.InDays(daysInYear);
        return days is > 0 and <= 36_400
            ? new Calendar(at, periods, horizon, seasons, days, daysInYear, firstMonth)
            : throw new ModelException(ValueErrors.OutOfRange(stepSyntax.Location, "the step", Numbers.Plain(days) + " days", "more than nothing and at most 100 years"));
    }
}
