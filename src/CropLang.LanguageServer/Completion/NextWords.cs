using CropLang.LanguageServer.Reading;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Completion;

/// <summary>The keywords that may go on from a finished value.</summary>
internal static class NextWords
{
    private static readonly string[] Units = ["day", "week", "month", "year", "period"];

    /// <summary>Null where a value comes next, not a keyword.</summary>
    public static IEnumerable<Choice>? After(Situation at)
    {
        if (Fixed(at) is { } words)
            return Choice.Keywords(words);
        return EndsValue(at.Line) ? Choice.Keywords(AfterValue(at)) : null;
    }

    // The beginnings of statements, where a new name or punctuation comes next.
    private static string[]? Fixed(Situation at) => (at.Entry, at.Head) switch
    {
        (null, [{ Type: CROPS or PLOTS }] or [{ Type: TABLE }, _]) => ["from"],
        (null, [{ Type: STATE }, _]) or ([{ Type: ZONE }, _], _) => ["in"],
        (null, [{ Type: TABLE }, _, _, _]) => ["default"],
        (null, [{ Type: PARAM or LET or GROUP or TABLE or STATE }]) => [],
        (null, [{ Type: PARAM or LET or GROUP }, _] or [{ Type: TABLE }, _, _]) => [],
        (null, [{ Type: MODEL or IMPORT or CALENDAR or CROP or CROPS or FALLOW or PLOT or PLOTS or TREE }, ..]) => [],
        ([{ Type: ZONE or OTHERWISE }] or [{ Text: "seasons" or "cyclic" or "open" }, ..], _) => [],
        _ => null,
    };

    // A contextual keyword is a keyword where it follows a value, and a name where a value is due.
    private static bool EndsValue(IReadOnlyList<Token> line)
    {
        var ends = false;
        foreach (var (i, token) in line.Index().Skip(1))
        {
            var before = line[i - 1];
            var followsPrefer = i == 1 && before.Type == PREFER;
            ends = token.Type switch
            {
                NAME or QUOTED_NAME or NUMBER or PERCENT or TEXT or UNIT => true,
                SAME or EACH => before.Type == DOT,
                FORBID or WAIT or INCLUDE or SEPARATE or REQUIRE or DEMAND when followsPrefer => false,
                _ => token.Closes || (token.IsKeyword && !Compiler.Syntax.Keywords.IsReserved(token.Type) && !ends),
            };
        }

        return ends;
    }

    private static List<string> AfterValue(Situation at)
    {
        int Count(int type) => at.Line.Count(token => token.Type == type);
        var isInside = at.OpenBrackets().Any();
        var inCondition = at.Has(WHEN) && !at.Has(ARROW) || at.Has(WHERE) || Count(IF) > Count(THEN);
        var isLength = at.Entry is [{ Text: "duration" or "step" }, ..]
            || at.Has(FOR)
            || at.Keyword is PARAM or LET
            || (at.Keyword == WAIT && !at.Has(BETWEEN) && !at.Has(FROM));
        List<string> words = [];
        if (isLength && at.Line[^1].Type != UNIT && !inCondition)
            words.AddRange(Units.Select(unit => at.Line[^1].Text == "1" ? unit : unit + "s"));
        if (!isInside)
            words.AddRange(OfStatement(at));
        if (Count(THEN) > Count(ELSE) || Count(IF) > Count(THEN))
            words.Add(Count(IF) > Count(THEN) ? "then" : "else");
        if (inCondition)
            words.AddRange(["is", "is not", "in", "not in", "and", "or"]);
        if (at.Aggregate() is not null && !at.Line.Skip(at.OpenBrackets().First()).Any(token => token.Type == OF))
            words.Add("of");
        if (!isInside && at.Head[0].Type == PREFER && !at.Has(WEIGHT))
            words.Add("weight");
        return words;
    }

    private static string[] OfStatement(Situation at) => at.Keyword switch
    {
        PLOTS when at.Entry is [{ Text: "grid" }, ..] && !at.Has(BY) => ["by"],
        GROUP when !at.Has(WHERE) => ["where"],
        FORBID when !at.Has(WHEN) => ["when"],
        WAIT when !at.Has(BETWEEN) && !at.Has(FROM) => ["between", "from"],
        WAIT when at.Has(FROM) && !at.Has(TO) => ["to"],
        INCLUDE when at.Line[^1].Type == FALLOW => ["for"],
        SEPARATE when !at.Has(SAME) && !at.Has(FROM) => ["from"],
        DEMAND when !at.Has(IN) && !at.Has(COLON) => ["in"],
        REQUIRE when at.Has(EACH) && !at.Has(COLON) && at.Line[^2].Type is EACH or COMMA => ["in"],
        _ => [],
    };
}
