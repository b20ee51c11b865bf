using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.Compiler.Syntax;

internal static class Keywords
{
    private static readonly int[] StatementStarts =
    [
        MODEL, IMPORT, PARAM, LET, TABLE, CALENDAR, CROP, CROPS, FALLOW, GROUP, STATE, PLOT, PLOTS, TREE, ADJACENT,
        FORBID, WAIT, INCLUDE, SEPARATE, REQUIRE, DEMAND, PREFER, MINIMIZE, MAXIMIZE, EXPECT,
    ];

    public static IEnumerable<string> Statements =>
        StatementStarts.Select(type => DefaultVocabulary.GetLiteralName(type).Trim('\''));

    public static bool BeginsStatement(int type) => Array.IndexOf(StatementStarts, type) >= 0;

    public static bool IsReserved(int type) => type is >= AND and <= THEN;

    /// <summary>How a statement that begins with this keyword is written.</summary>
    public static string? Example(int type) => type switch
    {
        MODEL => "model \"My farm\"",
        IMPORT => "import \"crops.crop\"",
        PARAM => "param size = 4",
        LET => "let price = { rice: 1, bean: 2 }",
        TABLE => "table need from \"need.csv\" default 0",
        CALENDAR => "calendar { periods 12; step 1 month }",
        CROP => "crop rice { sow wet; yield 3.2 }",
        CROPS => "crops from \"crops.csv\"",
        FALLOW => "fallow { cost 20 }",
        GROUP => "group legumes = [pea, bean], or: group legumes = crops where family is \"legume\"",
        STATE => "state age in 0..4 { start 0; when crop is fallow -> 0; otherwise -> age + 1 }",
        PLOT => "plot north { area 2.5 }",
        PLOTS => "plots p { count 4; area 0.5 }, or: plots from \"fields.csv\"",
        TREE => "tree apple { clearance [\"xTx\"] }",
        ADJACENT => "adjacent p1: [p2, p3]",
        FORBID => "forbid potato when soil is \"clay\"",
        WAIT => "wait 3 years between same family, or: wait 2 from rapeseed to beet",
        INCLUDE => "include legumes, or: include fallow for 30 days",
        SEPARATE => "separate same family, or: separate potato from tomato",
        REQUIRE => "require each year: total(area * labour) <= 160",
        DEMAND => "demand rice in wet: 12",
        PREFER => "prefer wait 3 years between same family weight 200, or: prefer land <= 20 weight 5",
        EXPECT => "expect optimal, or: expect objective <= 19",
        MINIMIZE => "minimize land",
        MAXIMIZE => "maximize total(area * margin)",
        _ => null,
    };
}
