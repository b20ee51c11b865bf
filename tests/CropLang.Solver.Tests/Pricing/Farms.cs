namespace CropLang.Solver.Tests.Pricing;

/// <summary>Small models whose graphs differ in kind.</summary>
internal static class Farms
{
    public const string Fallows = """
        calendar { periods 4; seasons [wet, dry] }
        state age in 0..2 { start 0; when crop is fallow -> 0; otherwise -> age + 1 }
        crop rice { sow wet; yield 3 * 0.8 ^ age }
        crop bean { sow dry; yield 2 * 0.8 ^ age }
        plots p { count 3; area [1, 2, 3] }
        demand rice in wet: 4
        minimize land
        """;

    public const string Cycle = """
        calendar { periods 4; cyclic }
        crop pea { family "legume"; profit 2 }
        crop bean { family "legume"; duration 2; profit 5 }
        crop leek { family "allium"; duration 2; profit 4 }
        plot bed { area 1 }
        wait 1 between same family
        maximize total(profit)
        """;

    public static CropModel Named(string name) => name switch
    {
        nameof(Fallows) => Models.Compile(Fallows),
        nameof(Cycle) => Models.Compile(Cycle),
        _ => Models.Compile(Repository.PathOf($"tests/cases/{name}.crop"), new CompileOptions()),
    };
}
