using System.Text.RegularExpressions;
using CropLang.LanguageServer.Help;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Completion;

/// <summary>
/// The forms of statements and of the lines of blocks, with placeholders. Each begins with the word that it explains.
/// </summary>
internal static partial class Templates
{
    public static IReadOnlyList<Choice> Statements { get; } =
    [
        Of("model", "model \"${1:My farm}\""),
        Of("calendar", "calendar { periods ${1:12}; step ${2:1 month} }"),
        Of("calendar with seasons", "calendar { periods ${1:6}; seasons [${2:wet, dry}] }"),
        Of("crop", "crop ${1:bean} { duration ${2:3 months}; profit ${3:800} }"),
        Of("crops from", "crops from \"${1:crops.csv}\""),
        Of("plot", "plot ${1:north} { area ${2:2.5} }"),
        Of("plots", "plots ${1:p} { count ${2:4}; area ${3:1} }"),
        Of("plots in a grid", "plots ${1:bed} { grid ${2:2} by ${3:3}; area ${4:1} }"),
        Of("plots from", "plots from \"${1:fields.csv}\""),
        Of("maximize", "maximize ${1:total(area * profit)}"),
        Of("minimize", "minimize ${1:land}"),
        Of("wait between", "wait ${1:1 year} between ${2:same crop}"),
        Of("wait from", "wait ${1:1 year} from ${2:crops} to ${3:crops}"),
        Of("forbid", "forbid ${1:crops} when ${2:previous is crop}"),
        Of("separate", "separate ${1:same crop}"),
        Of("include", "include ${1:crops}"),
        Of("include fallow", "include fallow for ${1:1 period}"),
        Of("demand", "demand ${1:crops} in ${2:1}: ${3:10}"),
        Of("require", "require ${1:total(area)} <= ${2:20}"),
        Of("require each", "require each ${1:period}: ${2:standing(area)} <= ${3:20}"),
        Of("prefer", "prefer ${1:wait 1 year between same crop} weight ${2:100}"),
        Of("expect", "expect ${1:optimal}"),
        Of("group", "group ${1:legumes} = [${2:bean}]"),
        Of("group where", "group ${1:legumes} = crops where ${2:family is \"legume\"}"),
        Of("state", "state ${1:age} in ${2:0..4} {\n\tstart ${3:0}\n"
            + "\twhen ${4:crop is fallow} -> ${5:0}\n\totherwise -> ${6:age + 1}\n}"),
        Of("fallow", "fallow { ${1:cost 20} }"),
        Of("tree", "tree ${1:apple} { clearance [${2:\"xTx\"}] }"),
        Of("adjacent", "adjacent ${1:p1}: [${2:p2}]"),
        Of("param", "param ${1:size} = ${2:4}"),
        Of("let", "let ${1:rate} = ${2:5%}"),
        Of("table", "table ${1:effect} from \"${2:effect.csv}\" default ${3:1}"),
        Of("import", "import \"${1:crops.crop}\""),
    ];

    public static IReadOnlyList<Choice> Calendar { get; } =
        [Of("periods", "periods ${1:12}"), Of("step", "step ${1:1 month}"), Of("starts", "starts ${1:march}"),
            Of("seasons", "seasons [${1:wet, dry}]"), Of("cyclic", "cyclic"), Of("open", "open")];

    public static IReadOnlyList<Choice> Crop { get; } =
        [Of("duration", "duration ${1:3 months}"), Of("sow", "sow ${1:march..may}"), Of("yield", "yield ${1:1}")];

    public static IReadOnlyList<Choice> Plot { get; } =
        [Of("area", "area ${1:1}"), Of("history", "history [${1:fallow}]"), Of("neighbours", "neighbours [${1:}]")];

    public static IReadOnlyList<Choice> Series { get; } =
        [Of("count", "count ${1:4}"), Of("grid", "grid ${1:2} by ${2:3}")];

    public static IReadOnlyList<Choice> State { get; } =
    [
        Of("start", "start ${1:0}"),
        Of("when", "when ${1:crop is fallow} -> ${2:0}"),
        Of("otherwise", "otherwise -> ${1:0}"),
    ];

    public static IReadOnlyList<Choice> Tree { get; } =
    [
        Of("where", "where ${1:column > 1}"),
        Of("clearance", "clearance [${1:\"xTx\"}]"),
        Of("zone", "zone ${1:shade}: [${2:\"xxx\", \"xTx\"}]"),
    ];

    /// <summary>For an empty file: a small model that solves as it stands.</summary>
    public static Choice Starter { get; } = Of("model to start from", """
        model "${1:My farm}"

        # Four years, one crop a year.
        calendar { periods ${2:4}; step 1 year }

        # Profit for each unit of area. The figures are illustrative.
        crop wheat  { family "cereal";     profit 900 }
        crop barley { family "cereal";     profit 650 }
        crop potato { family "nightshade"; profit 1800 }
        crop pea    { family "legume";     profit 450 }

        plot north { area 4 }
        plot south { area 6 }
        plot brook { area 3 }

        wait 1 year between same family
        wait 3 years between potato
        require each year, crop: standing(area) <= 60% * farm_area

        maximize total(area * profit)

        """) with
    { Detail = "a whole small farm", Kind = CompletionItemKind.Snippet };

    private static Choice Of(string label, string snippet)
    {
        var (word, plain) = (label.Split(' ')[0], Placeholder().Replace(snippet, "$1"));
        var help = Glossary.Keywords.GetValueOrDefault(word) ?? Glossary.Settings[word];
        return new Choice(label, CompletionItemKind.Keyword, plain.Split('\n')[0], help)
        {
            Snippet = plain == snippet ? null : snippet,
            Text = plain.EndsWith('\n') ? plain : word,
        };
    }

    [GeneratedRegex(@"\$\{\d+:([^}]*)\}")]
    private static partial Regex Placeholder();
}
