namespace CropLang.Plans.Page;

/// <summary>Why there is no plan.</summary>
internal static class ConflictSection
{
    public static void Write(Markup page, Contradiction contradiction)
    {
        var note = contradiction switch
        {
            { Statements.Count: 0 } => "no rotation brings the states back to where they began",
            { IsMinimal: true } => "these cannot all hold, and without any one of them the others can",
            _ => "these cannot all hold; time ran out before each was shown to matter",
        };
        page.Add($"""<section id="conflict"><h2>What conflicts <small>{note}</small></h2><div class="cards">""");
        foreach (var (path, line, text, concession) in contradiction.Statements)
        {
            page.Add($"""<div class="card"><h3>{Path.GetFileName(path)}:{line}</h3><p><code>{text}</code></p>""");
            if (concession is not null)
            {
                var outcome = concession.IsEnough ? "there is a plan" : "this conflict ends, though others remain";
                var doubt = concession.IsLeast ? "" : " (less may do)";
                page.Add($"<p>If it gives {Markup.Amount(concession.Amount)} in all{doubt}, {outcome}.</p>");
                foreach (var shortfall in concession.Shortfalls)
                    page.Add($"""<p class="note">{shortfall}</p>""");
            }

            page.Add($"</div>");
        }

        page.Add($"</div></section>");
    }
}
