using System.Text.RegularExpressions;
using CropLang.Compiler.Syntax;

namespace CropLang.LanguageServer.Tests;

public partial class CompletionTests(SharedEditor shared) : IClassFixture<SharedEditor>
{
    [Theory]
    [InlineData("§", "calendar,wait between,maximize", "rice,total,sow")]
    [InlineData("forb§", "forbid", "rice")]
    [InlineData("crop pea { § }", "sow,duration,family,yield", "soil,calendar,rice")]
    [InlineData("crop pea {\n  sow wet\n  §\n  yield 1\n}", "duration,family", "sow,yield")]
    [InlineData("crop pea { sow §", "wet,dry,march", "rice,area")]
    [InlineData("crop pea { sow [wet, march..§] }", "may", "rice")]
    [InlineData("crop pea { duration 3 § }", "days,months", "rice,when")]
    [InlineData("crop pea { family § }", "\"grass\",\"legume\"", "\"clay\"")]
    [InlineData("crop pea { yield 2 * § }", "age,soil,previous,need,min", "total,yield")]
    [InlineData("plot south { § }", "area,history,soil,age", "count,sow")]
    [InlineData("plot south { history [rice, §] }", "bean,fallow", "need,legumes")]
    [InlineData("plots p { §", "count,grid,area", "sow")]
    [InlineData("plots p { grid 2 §", "by", "days")]
    [InlineData("plots p { count §", "any,need", "rice")]
    [InlineData("state s in 0..1 { §", "start,when,otherwise", "sow")]
    [InlineData("let x = §", "need,bonus,farm_area", "yield,age,previous,total")]
    [InlineData("forbid §", "rice,legumes,fallow", "need,north")]
    [InlineData("forbid [rice, b§", "bean", "need")]
    [InlineData("forbid fallow §", "when", "rice,between")]
    [InlineData("forbid rice when §", "age,soil,family,season", "total,land")]
    [InlineData("forbid rice when crop §", "is,not in,and", "when")]
    [InlineData("forbid rice when previous is not §", "bean,fallow", "need,wet")]
    [InlineData("forbid rice when season in [§", "wet", "rice")]
    [InlineData("forbid rice when plot is §", "north,bed2", "bed3,rice")]
    [InlineData("forbid rice when previous.§", "family,yield,duration", "soil")]
    [InlineData("forbid rice when plot.§", "soil,area", "family")]
    [InlineData("forbid rice when soil is \"§\"", "\"clay\",\"sand\"", "\"grass\",rice")]
    [InlineData("wait 2 §", "years,between,from", "to")]
    [InlineData("wait 2 years between §", "same,legumes", "family")]
    [InlineData("wait 2 between same §", "crop,family", "soil,rice")]
    [InlineData("wait 2 from rice §", "to", "between,years")]
    [InlineData("separate rice from §", "bean", "same")]
    [InlineData("include fallow §", "for", "when")]
    [InlineData("demand rice in §", "wet,june", "bean")]
    [InlineData("adjacent north: [§]", "bed1,bed2", "rice")]
    [InlineData("require §", "each,total,land", "yield,trees")]
    [InlineData("require each year, §", "period,plot,crop,family", "total")]
    [InlineData("require each plot: total(area) <= §", "soil,need", "yield,previous")]
    [InlineData("require standing(area §)", "of", "when")]
    [InlineData("require standing(area of §)", "legumes", "area")]
    [InlineData("maximize total(\n  area * (1 + §)\n)", "yield,age,precrop", "total,land")]
    [InlineData("wait 1 §", "year", "years")]
    [InlineData("prefer §", "forbid,wait,each,total", "optimal")]
    [InlineData("prefer include §", "bean", "total")]
    [InlineData("prefer include bean §", "weight", "when")]
    [InlineData("prefer wait 2 between same §", "family", "soil")]
    [InlineData("expect §", "optimal,objective,land", "forbid")]
    [InlineData("tree apple { § }", "zone,clearance,where", "sow")]
    [InlineData("tree apple { zone shade in §", "wet", "rice")]
    [InlineData("tree apple { cost 3; zone shade: [\"xT\"] }\nforbid rice when §", "shade", "cost")]
    [InlineData("tree apple { cost 3 }\nrequire trees(§)", "cost,area,tree", "yield,age")]
    [InlineData("tree apple\nrequire trees(1 of §)", "apple", "rice")]
    [InlineData("table t from \"§\"", "soils.csv,common/", "rice")]
    [InlineData("import \"common/§", "prices.crop", "soils.csv")]
    public async Task What_is_offered_fits_the_place(string line, string offered, string notOffered)
    {
        await shared.Editor.Send(Farm.Text + line);
        var labels = (await shared.Editor.List("completion")).Select(item => (string)item["label"]!).ToHashSet();

        Assert.Superset(offered.Split(',').ToHashSet(), labels);
        Assert.Empty(labels.Intersect(notOffered.Split(',')));
    }

    [Theory]
    [InlineData("# a comment §")]
    [InlineData("param §")]
    [InlineData("crop ri§")]
    [InlineData("let x = 3.§")]
    [InlineData("let x = 12§")]
    public async Task Nothing_is_offered_where_the_user_makes_the_words_up(string line)
    {
        await shared.Editor.Send(Farm.Text + line);

        Assert.Empty(await shared.Editor.List("completion"));
    }

    [Theory]
    [InlineData("crop `winter wheat`\nforbid win§t", "winter wheat", "forbid `winter wheat`")]
    [InlineData("forbid rice when soil is \"s§\"", "\"sand\"", "soil is \"sand\"")]
    [InlineData("forb§d rice", "forbid", "\nforbid rice")]
    public async Task A_choice_replaces_the_word_being_typed(string line, string label, string ending)
    {
        await shared.Editor.Send(Farm.Text + line);

        Assert.EndsWith(ending, await Accept(label));
    }

    [Fact]
    public async Task The_first_choice_in_an_empty_file_is_a_model_without_diagnostics()
    {
        await shared.Editor.Send("§");
        var first = (await shared.Editor.List("completion")).MinBy(item => (string)item["sortText"]!)!;

        Assert.Empty(await shared.Editor.Type(await Accept((string)first["label"]!)));
    }

    [Fact]
    public async Task Every_statement_has_a_form_that_parses()
    {
        await shared.Editor.Send("plot p\n§");
        var forms = (await shared.Editor.List("completion")).Select(item => Filled((string)item["textEdit"]!["newText"]!)).ToList();

        Assert.Equal(Keywords.Statements.Order(), forms.Select(form => form.Split(' ')[0]).Distinct().Order());
        Assert.DoesNotContain("CROP00", (await shared.Editor.Type(string.Join('\n', forms))).ToJsonString());
    }

    private static string Filled(string snippet) => Placeholder().Replace(snippet, "$1");

    [GeneratedRegex(@"\$\{\d+:([^}]*)\}")]
    private static partial Regex Placeholder();

    private async Task<string> Accept(string label) =>
        Filled(shared.Editor.Edited([(await shared.Editor.List("completion")).Single(item => (string)item["label"]! == label)["textEdit"]]));
}
