using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

/// <summary>Takes a value as the kind that its place needs, or says why it is not.</summary>
internal static class Conversions
{
    /// <summary>Longer than any horizon, and still safe to add up.</summary>
    public const int LongestDuration = 10_000_000;

    public static double AsNumber(this Value value, IFarm farm, Location at) => value.Kind switch
    {
        ValueKind.Number or ValueKind.Month => value.Number,
        _ when value.AsDuration() is { } duration => farm.Calendar.PeriodsIn(duration, at),
        _ => throw value.IsNot("a number", at),
    };

    public static bool AsTruth(this Value value, Location at) => value.Kind switch
    {
        ValueKind.Truth => value.Number != 0,
        ValueKind.Text when bool.TryParse(value.Name, out var truth) => truth,
        _ => throw value.IsNot("true or false", at),
    };

    public static Duration? AsDuration(this Value value) => value.Kind switch
    {
        ValueKind.Duration => (Duration)value.Content!,
        ValueKind.Number => new Duration(Periods: value.Number),
        ValueKind.Text => Duration.Parse(value.Name!),
        _ => null,
    };

    public static int AsPeriods(this Value value, IFarm farm, int least, string what, Location at)
    {
        var duration = value.AsDuration() ?? throw value.IsNot("a duration", at);
        var periods = Whole(farm.Calendar.PeriodsIn(duration, at), least, LongestDuration, what + " in periods", at);
        farm.NoteRounding(at, duration, periods);
        return periods;
    }

    public static Crop AsCrop(this Value value, IFarm farm, Location at) => value.Kind switch
    {
        ValueKind.Crop => (Crop)value.Content!,
        ValueKind.Text or ValueKind.Number => farm.FindCrop(value.Name!) ?? throw new ModelException(
            NameErrors.UnknownMember(at, "crop", value.Name!, farm.Crops.Select(crop => crop.Name))),
        _ => throw value.IsNot("a crop", at),
    };

    public static int Whole(double number, int least, int most, string what, Location at)
    {
        var rounded = Math.Round(number);
        if (Math.Abs(number - rounded) <= Numbers.Epsilon && rounded >= least && rounded <= most)
            return (int)rounded;
        var range = (least, most) switch
        {
            (-int.MaxValue, _) => "a whole number",
            (_, int.MaxValue) => $"a whole number, {least} or more",
            _ => $"a whole number from {least} to {most}",
        };
        throw new ModelException(ValueErrors.OutOfRange(at, what, Numbers.Plain(number), range));
    }
}
