namespace CropLang.LanguageServer.Help;

/// <summary>What the language's own words mean, in Markdown.</summary>
internal static class Glossary
{
    /// <summary>The built-in names that stand in expressions.</summary>
    public static IReadOnlyDictionary<string, string> Values { get; } = new Dictionary<string, string>
    {
        ["crop"] = "The crop of the planting at hand.",
        ["crops"] = "All the crops of the model, without `fallow`.",
        ["fallow"] = "A period with nothing planted. It counts in a rule or an aggregate only where it is named.",
        ["previous"] = "What stood on the plot in the period before the sowing: a crop or `fallow`.",
        ["precrop"] =
            "The last crop planted on the plot before this one, across any fallow; `fallow` if there was none.",
        ["plot"] = "The plot at hand.",
        ["tree"] = "The kind of tree at hand.",
        ["period"] =
            "The period of sowing, counted from 1; inside `standing` and `harvested`, the period being counted.",
        ["season"] = "The season of `period`.",
        ["month"] = "The month in which `period` begins.",
        ["year"] = "The year of `period`, counted from 1 at the first period.",
        ["land"] = "The area of the plots that have a planting or a tree, in the unit of `area`.",
        ["farm_area"] = "The area of all plots together, in the unit of `area`.",
        ["objective"] = "The value of the plan's objective. Only `expect` reads it.",
        ["true"] = "A condition that always holds.",
        ["false"] = "A condition that never holds.",
    };

    public static IReadOnlyDictionary<string, string> Aggregates { get; } = new Dictionary<string, string>
    {
        ["total"] = "`total(e)` or `total(e of SET)` sums `e` over the plantings that start in scope, once each.",
        ["standing"] = "`standing(e)` or `standing(e of SET)` sums `e` over the plantings, "
            + "once for each period in scope in which they stand.",
        ["harvested"] =
            "`harvested(e)` or `harvested(e of SET)` sums `e` over the plantings whose last period is in scope.",
        ["trees"] = "`trees(e)` or `trees(e of TREE)` sums `e` over the trees that are planted.",
    };

    public static IReadOnlyDictionary<string, string> Functions { get; } = new Dictionary<string, string>
    {
        ["min"] = "`min(a, b, ...)` is the least of its values.",
        ["max"] = "`max(a, b, ...)` is the greatest of its values.",
        ["abs"] = "`abs(x)` is `x` without its sign.",
        ["floor"] = "`floor(x)` rounds down to a whole number.",
        ["ceil"] = "`ceil(x)` rounds up to a whole number.",
        ["round"] = "`round(x)` rounds to the nearest whole number.",
    };

    /// <summary>The words of blocks, and the attributes to which the language gives a meaning.</summary>
    public static IReadOnlyDictionary<string, string> Settings { get; } = new Dictionary<string, string>
    {
        ["periods"] = "How many periods the plan covers.",
        ["step"] = "The length of one period, in days, weeks, months or years. Durations round up to whole periods.",
        ["starts"] = "The month in which period 1 begins; `january` unless given.",
        ["seasons"] = "The names of the seasons, one a period, repeating from period 1. "
            + "Without a `step`, one round of them is a year.",
        ["cyclic"] = "The plan repeats: period 1 follows the last one, and a planting may stand across the end.",
        ["open"] = "Plantings may run past the last period, where nothing is counted or harvested.",
        ["duration"] = "How long a planting holds its plot; one period unless given. "
            + "Written with a unit, such as `90 days`; in an expression it is in periods.",
        ["sow"] = "When the crop may be sown: a period, month or season, a range such as `march..may`, "
            + "or a list of them. Any time unless given.",
        ["yield"] = "The harvest for each unit of `area`. A `demand` is met by `area * yield`.",
        ["area"] = "The size of a plot; 1 unless given. Its unit is yours, and hectares where it comes from GeoJSON.",
        ["history"] = "What stood on the plot before period 1, one entry a period, the latest last. "
            + "`previous`, `precrop` and `wait` read it.",
        ["neighbours"] = "The plots beside this one, for `separate`.",
        ["count"] = "How many alike plots there are, or `any` for as many as are needed.",
        ["any"] = "As many plots as are needed: only those with a planting exist.",
        ["grid"] = "`grid ROWS by COLUMNS` lays plots out row by row from the north-west. "
            + "Those that share a side are neighbours.",
        ["row"] = "The row of a grid plot, from 1 in the north.",
        ["column"] = "The column of a grid plot, from 1 in the west.",
        ["start"] = "The state's value before period 1. A plot may give its own, under the state's name.",
        ["where"] = "The condition that a plot must meet for this tree to stand on it.",
        ["clearance"] = "Rows of a picture around the tree `T`, north up: no other tree may stand on an `x`.",
        ["optimal"] = "`crop test` must find a plan and prove that none is better.",
        ["feasible"] = "`crop test` must find a plan.",
        ["infeasible"] = "`crop test` must prove that there is no plan.",
    };

    public static IReadOnlyDictionary<string, string> Keywords { get; } = new Dictionary<string, string>
    {
        ["model"] = "The title, shown above the plan.",
        ["import"] = "Includes another `.crop` file, once. The path is relative to this file.",
        ["param"] = "A constant that `--set NAME=VALUE` can override.",
        ["let"] = "A constant: a number, text, list or map.",
        ["table"] = "A map of maps from a data file: `t[row, column]`.",
        ["default"] = "The value of an empty cell or a missing key.",
        ["calendar"] = "The periods that the plan covers. Every model has one.",
        ["crop"] = "A crop: how long it stands, when it is sown, and any attributes of your own.",
        ["crops"] = "Reads crops from a data file: one a row, its name first, its attributes after.",
        ["fallow"] = "The attributes of periods with nothing planted.",
        ["group"] = "A name for a set of crops.",
        ["where"] = "Keeps those for which a condition holds.",
        ["state"] = "A whole number that each plot carries through its rotation. "
            + "A move that would take it out of its range cannot be made.",
        ["when"] =
            "A condition, read in the period of sowing. In a state, the first line that matches gives the next value.",
        ["otherwise"] = "The state's next value where no `when` matches.",
        ["plot"] = "One plot: its area, its history, and any attributes of your own.",
        ["plots"] = "Several plots: a numbered series, a grid, or the rows of a data file.",
        ["by"] = "Stands between the rows and the columns of a grid.",
        ["adjacent"] = "Makes plots neighbours, both ways.",
        ["tree"] = "A perennial that the solver places on grid plots, which it takes for the whole horizon.",
        ["zone"] = "The plots that a tree affects, as a picture around `T`. "
            + "Its name is a condition: whether it covers the plot at hand.",
        ["forbid"] = "Rules out plantings, always or under a condition.",
        ["wait"] = "The least time on one plot from the end of a planting to the start of a later one. History counts.",
        ["between"] = "Any two plantings from a set, of one crop too.",
        ["same"] = "Pairs the crops that have the same value of an attribute; `same crop` pairs each with itself.",
        ["from"] = "Names a data file, or a set of crops that a rule pairs with another.",
        ["to"] = "Names the later crops of a `wait`.",
        ["include"] = "Every plot gets at least one planting from a set, or an unbroken fallow of some length.",
        ["for"] = "The least length of the fallow.",
        ["separate"] = "Keeps crops from standing on neighbouring plots in the same period.",
        ["require"] = "A limit on the whole plan, linear in `total`, `standing`, `harvested`, `trees` and `land`.",
        ["each"] = "Makes a limit hold in every period, year, plot, crop or value of a crop attribute.",
        ["demand"] = "The least harvest, `area * yield`, of each crop of a set in each of some periods.",
        ["prefer"] = "A rule that may be broken at a price.",
        ["weight"] = "What the objective is charged for each breach.",
        ["expect"] = "What `crop test` holds the solved model to. Other commands ignore it.",
        ["minimize"] = "The objective, to be as small as possible.",
        ["maximize"] = "The objective, to be as large as possible.",
        ["of"] = "Sums over these only.",
        ["is"] = "Whether two values are the same; `is not` for the opposite.",
        ["in"] = "Within a list, a group or a range; `not in` for the opposite.",
        ["not"] = "The opposite of a condition.",
        ["and"] = "Both conditions hold.",
        ["or"] = "At least one condition holds.",
        ["if"] = "`if CONDITION then a else b`",
        ["then"] = "The value where the condition holds.",
        ["else"] = "The value where the condition does not hold.",
    };

    /// <summary>Whether a name has a meaning that no declaration gives it.</summary>
    public static bool IsBuiltIn(string name) =>
        Values.ContainsKey(name) || Settings.ContainsKey(name) || Compiler.Semantics.Calendar.MonthNumber(name) > 0;

    public static string? OfFunction(string name) =>
        Aggregates.GetValueOrDefault(name) ?? Functions.GetValueOrDefault(name);
}
