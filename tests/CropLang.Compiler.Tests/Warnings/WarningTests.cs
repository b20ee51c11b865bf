namespace CropLang.Compiler.Tests.Warnings;

public class WarningTests
{
    private const string Farm = Transcript.Farm;

    [Fact]
    public Task Crops_that_are_never_sown() => Verify(new Transcript()
        .Add("for want of time", "crop oat { sow august }\ncrop yam { duration 250 }\ncrop rye { sow april; duration 2 months }\ncalendar { periods 4; step 1 month }; crop pea; plot north")
        .Add("for the rules", "forbid rice when area < 2" + Farm)
        .Add("for a state", "state n in 0..2 { when crop is rice -> n - 1; otherwise -> n }" + Farm)
        .Add("from a library, once the model names it", "import \"a.crop\"\ninclude [yam, rice]" + Farm, ("a.crop", "crop yam { duration 9 }\ncrop taro { duration 9 }"))
        .ToString());

    [Fact]
    public Task Demands_out_of_reach() => Verify(new Transcript()
        .Add("kilograms for tonnes", "demand rice in 1..2: 2500" + Farm)
        .Add("out of season, however many plots", "demand rice: 1\ncalendar { periods 4; seasons [wet, dry] }; crop rice { sow wet; yield 3 }; plots p { count any }")
        .Add("requirements", "require total(area) >= 9\nrequire each period: standing(area) >= 10 * farm_area\nrequire land <= -1" + Farm)
        .ToString());

    [Fact]
    public Task Rules_and_states_that_change_nothing() => Verify(new Transcript()
        .Add("a misspelt text", "plot north { soil \"clay\" }\nforbid rice when soil is \"caly\"\nprefer forbid bean when soil is \"Clay\" weight 2" + Farm)
        .Add("an empty group", "group none = crops where yield is 9\nforbid none\nwait 2 between none\ndemand none: 1" + Farm)
        .Add("no time, no neighbours", "wait 0 between rice\ninclude fallow for 0\nseparate same crop\ninclude [crops, fallow]" + Farm)
        .Add("a share without its %", "require each period, crop: standing(area) <= 40 * farm_area\nrequire total(area) >= 0" + Farm)
        .Add("a copied line", "include rice\ninclude rice" + Farm)
        .Add("states", "state unread in 0..3 { otherwise -> min(unread + 1, 3) }\nstate stuck in 0..3 { when period > 4 -> 1 }\nmaximize total(stuck)" + Farm)
        .ToString());

    [Fact]
    public Task Unused_names() => Verify(new Transcript()
        .Add("each kind", "param a = 1\nlet b = 2\ngroup c = [rice]\ntable d from \"d.csv\"\ntree fig { zone shade: [\"xT\"] }; plots cell { grid 1 by 2 }" + Farm, ("d.csv", "row,x\ny,1"))
        .ToString());

    [Fact]
    public Task Durations_rounded_far_up() => Verify(new Transcript()
        .Add("in years", "crop oat { duration 13 months }\nwait 30 days between oat\ninclude fallow for 2 weeks\ncalendar { periods 4; step 1 year }; plot north")
        .ToString());

    [Fact]
    public Task Misspellings() => Verify(new Transcript()
        .Add("of an attribute that is read", "crop oat { family \"grass\" }\ncrop rye { famly \"grass\" }\nwait 1 between same family" + Farm)
        .Add("of built-in attributes", "crop oat { duraton 2; Sow 1 }\nplot north { aera 3; neighbors [p1] }\ntree fig { clearence [\"xT\"] }; plots cell { grid 1 by 2 }" + Farm)
        .Add("of a column", "crops from \"a.csv\"" + Farm, ("a.csv", "name,duraton\noat,2\nrye,3"))
        .Add("of a text", "crop oat { family \"grass\" }\ncrop rye { family \"gras\" }\nwait 1 between same family" + Farm)
        .ToString());

    [Theory]
    [InlineData("forbid rice")]
    [InlineData("param grows = 0; forbid rice when grows is 0 and area > 0")]
    [InlineData("demand rice: 6")]
    [InlineData("demand rice: 7; expect infeasible")]
    [InlineData("require total(area) >= 8")]
    [InlineData("require total(area) <= 7")]
    [InlineData("require total(area of rice) - total(area of bean) = -8")]
    [InlineData("prefer demand rice: 7 weight 1")]
    [InlineData("param share = 0; let least = share * 2; require total(area) >= least")]
    [InlineData("param gap = 0; crop oat { pause gap }; wait pause between oat")]
    [InlineData("forbid rice when previous is bean and precrop is bean and period is 4")]
    [InlineData("state run in 0..2 { otherwise -> if crop is fallow then 0 else run + 1 }")]
    [InlineData("state run in 0..2 { otherwise -> min(run + 1, 2) }; forbid rice when run is 2")]
    [InlineData("state run in 0..2 { otherwise -> min(run + 1, 2) }; expect total(run) >= 1")]
    [InlineData("group all = crops; expect total(1 of all) >= 1")]
    [InlineData("let `a b` = 1; crop oat { note `a b` }")]
    [InlineData("crop oat { yield2 1; need_n 1 }; crop rye { need_p 1 }; maximize total(need_p of rye)")]
    [InlineData("crop oat { cost 1; host 2 }; maximize total(cost of oat)")]
    [InlineData("crop oat { kind \"type A\" }; crop rye { kind \"type B\" }; wait 1 between same kind")]
    [InlineData("crop oat { duration 1.5 }")]
    [InlineData("tree fig { zone shade: [\"xT\"] }; plots cell { grid 1 by 2 }; forbid rice when not shade")]
    [InlineData("tree fig { fruit 9 }; plots cell { grid 1 by 2 }; require trees(fruit) >= 18")]
    [InlineData("tree fig { zone shade: [\"xT\"] }; plots cell { grid 1 by 2 }; crop oat { yield if shade then 50 else 1 }; demand oat: 52")]
    [InlineData("import \"library.crop\"")]
    [InlineData("let late = 2; crops from \"crops.csv\"")]
    public void What_may_be_meant_raises_none(string text) => Assert.Empty(Codes(text + Farm));

    [Theory]
    [InlineData("let a = 1 # ignore CROP0605", "")]
    [InlineData("# ignore CROP0601, CROP0605: for next year\n# More words.\nlet a = 1", "")]
    [InlineData("# ignore CROP0601\ncrop yam {\n  duration 9\n}", "")]
    [InlineData("crop yam {\n  duration 9 # ignore CROP0601\n  Sow 1\n}", "CROP0607")]
    [InlineData("crops from \"slow.csv\" # ignore CROP0601", "")]
    [InlineData("crops from \"slow.csv\"", "CROP0601")]
    [InlineData("let a = 1 # ignore CROP0601", "CROP0605")]
    [InlineData("let a = 1 # do not ignore CROP0605", "CROP0605")]
    [InlineData("let a = 1 # ignore CROP0605\nlet b = 1", "CROP0605")]
    [InlineData("# ignore CROP0605\n\nlet a = 1", "CROP0605")]
    [InlineData("let a = \"# ignore CROP0605\"", "CROP0605")]
    [InlineData("let a = b # ignore CROP0201", "CROP0201")]
    public void A_comment_silences_one_warning_in_one_place(string text, string left) => Assert.Equal(left, string.Join(' ', Codes(text + Farm)));

    private static IEnumerable<string> Codes(string text) => CropModel.Compile(Models.Name, Models.InMemory(
        text,
        ("library.crop", "crop yam { duration 9 }; group spare = [yam]; param x = 1; separate same crop; wait 0 between yam; state s in 0..1 {}"),
        ("crops.csv", "name,sow\noat,\"[late, 3]\""),
        ("slow.csv", "name,duration\nyam,9"))).Diagnostics.Select(diagnostic => diagnostic.Code);
}
