using System.Text;
using CsCheck;
using static System.FormattableString;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Which parts of the language a drawn model may use beside the core.</summary>
[Flags]
internal enum Extras
{
    None = 0,
    Trees = 1,
    Preferences = 2,
    CountAny = 4,

    /// <summary>Weights and coefficients from 1e-6 to 1e12 in one model, and sums that cancel.</summary>
    Extremes = 8,

    /// <summary>A side within about 1e-6 of what some plan makes.</summary>
    NearSides = 16,

    /// <summary>With <see cref="CountAny"/>: no limit on the land, so the objective may have none either.</summary>
    Uncapped = 32,

    /// <summary>A rule between neighbours for certain.</summary>
    Neighbours = 64,

    /// <summary>Some harvest is needed, on the least land.</summary>
    LeastLand = 128,

    /// <summary>With <see cref="Extremes"/>: numbers out to the language's limits, and to those of a double.</summary>
    Limits = 256,
}

/// <summary>Draws the text of a model that mixes the features, and is small enough to list every plan.</summary>
internal sealed class RandomFarm(Random random, Extras extras)
{
    private static readonly string[] Crops = ["oat", "pea"];

    private readonly StringBuilder text = new();
    private readonly List<string> factors = ["quality", "(if previous is fallow then 1.5 else 1)", "(if precrop is crop then 0.5 else 1)", "{ wet: 1, dry: 0.75 }[season]", "(1 + year)"];
    private readonly List<string> conditions = ["previous is crop", "precrop.family is \"grass\"", "season is dry and quality < 1", "period is 1"];

    public static Gen<string> Texts(Extras extras) => Gen.Int.Uniform.Select(seed => new RandomFarm(new Random(seed), extras).Draw());

    private bool HasTrees => extras.HasFlag(Extras.Trees);

    private bool IsUnlimited => extras.HasFlag(Extras.CountAny);

    private bool IsExtreme => extras.HasFlag(Extras.Extremes);

    private bool IsAtLimits => extras.HasFlag(Extras.Limits);

    private string Draw()
    {
        Line($"calendar {{ periods {(HasTrees || IsUnlimited ? 3 : Pick(3, 4))}; step 6 months; seasons [wet, dry]{Pick("", "; open", "; cyclic")} }}");
        if (Chance(0.4))
            State();
        Plots();
        if (HasTrees)
            Trees();
        foreach (var crop in Crops)
        {
            Line($"crop {crop} {{ family \"{Pick("grass", "grass", "legume")}\"; duration {(HasTrees && crop == "oat" ? 2 : Pick(1, 1, 2))}; {Pick(HasTrees ? "sow 2; " : "", "", "sow wet; ", "sow 2..3; ")}pause {random.Next(3)}");
            Line($"  price {random.Next(1, 9)}{Scale()}; yield {random.Next(1, 5)}{Scale()} * {Pick([.. factors])} * {(HasTrees ? "(if shade then 0.5 else 1)" : Pick([.. factors]))} }}");
        }

        Line($"fallow {{ price 1 }}");
        for (var count = random.Next(1, 4); count > 0; count--)
        {
            var rule = IsExtreme && Chance(0.4) ? ExtremeRequirement() : Chance(0.6) ? RotationRule() : Requirement();
            if (extras.HasFlag(Extras.Preferences) && Chance(0.7))
                Line($"prefer {rule} weight {Weight()}");
            else
                Line($"{rule}");
        }

        if (extras.HasFlag(Extras.Neighbours))
            Line($"adjacent p1: p2\nseparate same {Pick("family", "crop")}");
        if (extras.HasFlag(Extras.NearSides))
            NearSide();
        if (extras.HasFlag(Extras.LeastLand))
            Line($"require harvested(area * yield) >= {random.Next(1, 12)}{Scale()}\nminimize land");
        else
            Line($"{Objective()}{(IsExtreme && Chance(0.3) ? " + " + Cancelling() : "")}");
        return text.ToString();
    }

    private void State()
    {
        Line($"state soil in 0..2 {{ start {random.Next(3)}");
        Line($"  {Pick("when crop is fallow -> 0; otherwise -> soil + 1", "when crop is pea -> min(soil + 1, 2); when crop is oat -> soil - 1", "when crop is oat -> 2 - soil")} }}");
        factors.AddRange(["(1 + soil)", "[2, 1, 0.5][soil + 1]"]);
        conditions.Add("soil is 2");
    }

    private void Plots()
    {
        var history = Pick("", "; history [oat]", "; history [pea, fallow]");
        if (IsUnlimited)
        {
            Line($"plots p {{ count any; area 1; quality 1{history} }}");
            if (!extras.HasFlag(Extras.Uncapped))
                Line($"require land <= 3");
            return;
        }

        var count = HasTrees ? Pick(3, 4) : Pick(2, 3);
        string Values(params double[] choices) => Chance(0.5) ? Invariant($"{choices[0]}") : $"[{string.Join(", ", Enumerable.Range(0, count).Select(_ => Invariant($"{Pick(choices)}")))}]";
        var shape = count == 4 ? "grid 2 by 2" : HasTrees || Chance(0.6) ? $"grid 1 by {count}" : $"count {count}";
        Line($"plots p {{ {shape}; area {Values(1, 1.5, 2)}; quality {Values(1, 0.5)}{history} }}");
        if (count == 3 && Chance(0.3))
            Line($"adjacent p1: p3");
    }

    private void Trees()
    {
        string Pattern() => Pick("[\"xTx\"]", "[\"Tx\"]", "[\"xx\", \"T.\"]", "[\"x\", \"T\", \"x\"]", "[\"xxT\"]");
        Line($"tree plum {{ worth {random.Next(2, 25)}{Scale()}; {Pick("", "where column > 1; ")}{Pick("", $"clearance {Pattern()}; ")}zone shade{Pick("", " in 2..3", " in dry")}: {Pattern()} }}");
        if (Chance(0.4))
        {
            Line($"tree alder {{ worth {random.Next(2, 25)}{Scale()}; where row is 1 and column < 3; zone shade in 1: {Pattern()}; zone roots: {Pattern()} }}");
            conditions.Add("roots");
        }

        conditions.AddRange(["shade", "not shade"]);
    }

    private string Set() => Pick("oat", "pea", "crops", "[oat, fallow]");

    private string RotationRule() => random.Next(9) switch
    {
        0 => $"forbid {Set()} when {Pick([.. conditions])}",
        1 => $"wait {Pick("1", "2", "pause", "1 year")} between same {Pick("family", "crop")}",
        2 => $"wait {Pick("1", "3", "pause + 1")} from {Pick("oat", "pea", "crops")} to {Set()}",
        3 => $"wait 1 between {Pick("oat", "crops", "[pea, fallow]")}",
        4 => $"include {Set()}",
        5 => $"include fallow for {Pick(1, 2)}",
        6 => $"separate same {Pick("family", "crop")}",
        7 => $"separate {Set()} from {Set()}",
        _ => $"forbid {Pick(Crops)} when {Pick([.. conditions])}",
    };

    private string Requirement() => random.Next(HasTrees ? 11 : 8) switch
    {
        0 => $"demand {Pick(Crops)} in {Pick("2", "3", "[2, 3]", "dry")}: {random.Next(1, 7)}",
        1 => $"require each period{Pick("", " in wet")}: standing(area) <= {Pick("1", "2", "2.5")}",
        2 => $"require each plot: 1 <= total(1) <= {Pick(1, 2)}",
        3 => $"require each year, {Pick("family", "crop")}: harvested(area * yield) <= {random.Next(2, 9)}",
        4 => $"require total(1 of {Pick(Crops)}) = {random.Next(1, 4)}",
        5 => $"require harvested(area * yield * price) >= {random.Next(5, 40)}",
        6 => "require each plot: standing(1 of fallow) + land >= 3",
        7 => "require each crop in [oat, fallow]: standing(area) >= 2",
        8 => "require 1 <= trees(1) <= 2",
        9 => "require each plot: standing(1) + 2 * trees(1) >= 2",
        _ => "require each period: standing(area) + trees(area of plum) >= 2",
    };

    private string Objective() => Pick(
        "maximize total(area * yield * price) - 3 * land",
        "maximize harvested(area * yield * price)",
        "maximize standing(area * price of [crops, fallow]) + standing(yield)",
        HasTrees ? "maximize total(yield)" : "minimize land",
        "minimize 4 + total(price) - harvested(area * yield)") + (HasTrees ? Pick(" + trees(worth * area)", " + trees(worth)", "") : "");

    // Terms stay under the language's 1e15, though a price is multiplied by a yield.
    private string Scale()
    {
        if (!IsExtreme || !Chance(0.5))
            return "";
        return IsAtLimits
            ? Pick(" * 1e-160", " * 1e-13", " / 3", " * 1e6")
            : Pick(" * 1e-6", " * 1e-3", " / 3", " * 1e3", " * 1e6");
    }

    private string Magnitude() => IsAtLimits
        ? Pick("1e-320", "1e-300", "1e-30", "1e-12", "0.7", "1e6", "1e14", "4e14")
        : Pick("1e-6", "1e-3", "0.7", "1e3", "1e6", "123456789.1", "1e9", "1e12");

    // Unlike a term, a side has no limit.
    private string Side() => IsAtLimits && Chance(0.3) ? Pick("1e25", "1e100", "1e280") : Magnitude();

    private string Weight()
    {
        if (IsAtLimits)
            return Pick("1e-300", "1e-12", "0.7", "1e12");
        return IsExtreme ? Magnitude() : Pick("0.5", "2", "7", "30");
    }

    private string Cancelling()
    {
        var large = Pick("1e6", "123456789.1", "1e9", "1e12");
        return Pick($"total({large} + 0.2) - total({large})", $"{large} * total(1 of oat) - {large} * total(1 of pea)");
    }

    private string ExtremeRequirement() => random.Next(5) switch
    {
        0 => $"require {Magnitude()} * total(1 of oat) + {Magnitude()} * total(area of pea) {Pick("<=", ">=")} {Side()}",
        1 => $"require total(yield of oat) - {Magnitude()} * total(1 of pea) >= {Pick("1e-6", "0.5", "3")}",
        2 => $"require {Magnitude()} * total(1 of oat) {Pick("<=", ">=", "=")} {Magnitude()} * total(1 of pea)",
        3 => $"require {Cancelling()} {Pick("<=", ">=")} {Pick("0", "0.4", "0.6")}",
        _ => $"demand {Pick(Crops)}: {Side()}",
    };

    // The side is what one of the plans so far makes, moved by about the tolerance.
    private void NearSide()
    {
        var sum = Pick("harvested(area * yield)", "total(area / 3)", "total(price) - standing(yield)", "land");
        var bare = Models.Compile(string.Join('\n', $"{text}maximize {sum}".Split('\n').Where(line => !line.StartsWith("prefer", StringComparison.Ordinal))));
        double[] values = BruteForce.Size(bare) > BruteForce.MostPlans ? [] : [.. BruteForce.ValidPlans(bare).Select(valid => valid.Objective)];
        if (values.Length == 0)
            return;
        var side = Pick(values.Max(), values.Min(), Pick(values)) + (Pick(-1, 1) * Pick(0, 5e-7, 0.9995e-6, 1e-6, 1.0005e-6, 1.5e-6, 3e-6));
        var rule = Invariant($"require {sum} {Pick("<=", ">=", "=")} {side:R}");
        Line($"{(extras.HasFlag(Extras.Preferences) && Chance(0.5) ? $"prefer {rule} weight {Weight()}" : rule)}");
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private void Line(FormattableString line) => text.AppendLine(Invariant(line));
}
