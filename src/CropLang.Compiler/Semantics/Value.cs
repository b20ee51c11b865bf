using System.Globalization;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

internal enum ValueKind
{
    /// <summary>An attribute that its crop or plot lacks.</summary>
    Missing,
    Number,
    Truth,

    /// <summary>Text, and the name of a season.</summary>
    Text,
    Month,
    Crop,
    Plot,
    Tree,
    Duration,
    Range,
    List,
    Map,
}

/// <summary>What an expression evaluates to.</summary>
internal readonly record struct Value(ValueKind Kind, double Number, object? Content)
{
    public static Value Of(double number) => new(ValueKind.Number, number, null);

    public static Value Of(bool truth) => new(ValueKind.Truth, truth ? 1 : 0, null);

    public static Value Of(string text) => new(ValueKind.Text, 0, text);

    public static Value Of(Crop crop) => new(ValueKind.Crop, 0, crop);

    public static Value Of(Plot plot) => new(ValueKind.Plot, 0, plot);

    public static Value Of(Tree tree) => new(ValueKind.Tree, 0, tree);

    public static Value Of(Duration duration) => new(ValueKind.Duration, 0, duration);

    public static Value Of(Value[] items) => new(ValueKind.List, 0, items);

    public static Value Of(Map map) => new(ValueKind.Map, 0, map);

    /// <summary>A month, January being 1.</summary>
    public static Value Month(int number) => new(ValueKind.Month, number, Calendar.Months[number - 1]);

    public static Value Range(Value first, Value last) => new(ValueKind.Range, 0, new[] { first, last });

    public static Value Missing(string owner, string attribute) =>
        new(ValueKind.Missing, 0, new[] { owner, attribute });

    /// <summary>A table cell or a <c>--set</c> value: a number or a percentage if it reads as one, else text.</summary>
    public static Value Parse(string text)
    {
        var isPercentage = text.EndsWith("%", StringComparison.Ordinal);
        var digits = (isPercentage ? text.Substring(0, text.Length - 1) : text).Trim();
        var isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !Numbers.IsFinite(number))
            return Of(text);
        return Of(isPercentage ? number / 100 : number);
    }

    /// <summary>The items of a list, or the two ends of a range.</summary>
    public Value[] Items => (Value[])Content!;

    /// <summary>The name by which this value matches a map key or another value, if it has one.</summary>
    public string? Name => Kind switch
    {
        ValueKind.Number => Numbers.Exact(Number),
        ValueKind.Truth => Number != 0 ? "true" : "false",
        ValueKind.Text or ValueKind.Month => (string)Content!,
        ValueKind.Crop => ((Crop)Content!).Name,
        ValueKind.Plot => ((Plot)Content!).Name,
        ValueKind.Tree => ((Tree)Content!).Name,
        _ => null,
    };

    /// <summary>The value itself, or the items of nested lists.</summary>
    public IEnumerable<Value> Flatten() => Kind == ValueKind.List ? Items.SelectMany(item => item.Flatten()) : [this];

    /// <summary>The error for finding this value where another kind was needed.</summary>
    public ModelException IsNot(string expected, Location at)
    {
        if (Kind == ValueKind.Missing)
        {
            var names = (string[])Content!;
            return new ModelException(ValueErrors.MissingAttribute(at, owner: names[0], attribute: names[1]));
        }

        var kind = Kind.ToString().ToLowerInvariant();
        var found = Kind switch
        {
            ValueKind.Text => $"the text \"{Name}\"",
            ValueKind.Truth => Name!,
            _ => Name is null ? "a " + kind : $"the {kind} {Name}",
        };
        var hasDecimalComma =
            Kind == ValueKind.Text && Parse(Name!.Replace(',', '.')).Kind == ValueKind.Number && Name.Contains(',');
        var hint = hasDecimalComma ? "write decimals with a point, and no thousands separator" : null;
        return new ModelException(ValueErrors.WrongKind(at, expected, found, hint));
    }
}
