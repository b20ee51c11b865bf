using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

/// <summary>A small model with one of most things, and no diagnostics.</summary>
internal static class Farm
{
    public const string Text = """
        calendar { periods 4; step 6 months; seasons [wet, dry] }
        param need = 2   # tonnes a season
        let bonus = { rice: 1, bean: 2 }

        state age in 0..2 {
          when crop is fallow -> 0
          otherwise -> age + 1
        }

        # Yields are in t/ha.
        crop rice { family "grass"; sow wet; yield 3 - age }
        crop bean { family "legume"; duration 170 days; yield 1 }
        group legumes = crops where family is "legume"

        plot north { area 2; soil "clay"; history [bean] }
        plots bed { count 2; soil "sand"; age 1 }
        adjacent north: [bed1]

        forbid legumes when soil is "clay"
        wait 1 between same family
        separate same crop
        demand rice in wet: need
        require each year: total(area) <= 3 * need
        maximize total(area * yield * bonus[crop])

        """;

    public static string With(string from, string to) =>
        Text.Contains(from, StringComparison.Ordinal) ? Text.Replace(from, to, StringComparison.Ordinal) : throw new ArgumentException(from);

    public static Task<Editor> Start() => Editor.Start((Editor.Model, Text));
}
