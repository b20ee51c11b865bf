using System.Text.Json;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace CropLang.Plans.Tests.Page;

public class PageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact]
    public Task The_page_shows_the_calendar_demands_limits_preferences_and_search()
    {
        var model = """
            model "Two plots"
            calendar { periods 4; seasons [wet, dry]; cyclic }
            crop rice { yield 3 }
            crop bean { duration 2; yield 1 }
            plots p { count 2; area [1, 2] }
            demand rice in 2: 5
            require each period in 1..2: standing(area) <= 2
            prefer forbid bean when area is 1 weight 4
            maximize total(area * yield)
            """;
        return chromium.Show(Html(Models.Compile(model), Rotations.Of("p1: bean@4; p2: rice@2 rice@3")), async page =>
        {
            Assert.Equal("Two plots", await page.GetTitleAsync());
            Assert.Equal(["9", "18", "100%"], await Texts(page, ".figures dd"));
            Assert.Equal(["! …bean", "", "", "! bean", "", "rice", "rice", ""], await Texts(page, "#calendar td"));
            Assert.Equal(["2", "6", "5"], await Texts(page, "#harvest td"));
            Assert.Equal(["period 2", "2 ≤ 2", "binds", "period 1", "1 ≤ 2", "1"], await Texts(page, "#limits td"));
            Assert.Equal(["costs 4 farm.crop:8"], await Texts(page, "#breaches h3"));
            Assert.True(await page.EvaluateExpressionAsync<bool>("['.plan', '.bound'].every(line => document.querySelector('#progress ' + line).getBBox().height > 0)"));
            Assert.Empty(await Texts(page, "#map"));
        });
    }

    [BrowserFact]
    public Task A_map_of_150_fields_follows_the_slider_names_a_field_and_prints()
    {
        var features = Enumerable.Range(0, 150).Select(i => (Name: $"f{i}", X: 5 + (0.003 * (i % 15)), Y: 45 + (0.002 * (i / 15)))).Select(field => new
        {
            properties = new { name = field.Name },
            geometry = new { type = "Polygon", coordinates = new double[][][] { [[field.X, field.Y], [field.X + 0.003, field.Y], [field.X + 0.003, field.Y + 0.002], [field.X, field.Y + 0.002]] } },
        });
        var model = Models.Compile("calendar { periods 3; step 1 year }\ncrop oat {}\ncrop rye {}\nplots from \"f.geojson\"", ("f.geojson", JsonSerializer.Serialize(new { features })));
        return chromium.Show(Html(model, Rotations.Of("f0: oat@1 rye@2; f149: rye@1")), async page =>
        {
            Assert.Equal(150, (await Texts(page, "#calendar tbody tr")).Length);
            var map = await (await page.QuerySelectorAsync("#view svg")).BoundingBoxAsync();
            await page.Mouse.ClickAsync(map.X + 8, map.Y + map.Height - 8);
            Assert.Equal(["f0, area 5.26: oat"], await Texts(page, "#picked"));

            await page.ClickAsync("#later");
            Assert.Equal(["Year 2", "f0, area 5.26: rye"], await Texts(page, "#when, #picked"));
            Assert.Equal(0, await Shapes(page, "[data-crop=oat]"));

            Assert.NotEmpty(await page.PdfDataAsync());
            await page.EmulateMediaTypeAsync(MediaType.Print);
            Assert.Equal(["Year 1", "Year 2", "Year 3"], await Texts(page, "#printed figcaption"));
            Assert.True(await page.EvaluateExpressionAsync<bool>("printed.offsetHeight > 0 && view.offsetHeight == 0"));
            await page.EmulateMediaTypeAsync(MediaType.Screen);
        });
    }

    [BrowserFact]
    public Task A_grid_of_100_by_100_shows_trees_and_zones_in_few_elements()
    {
        var model = Models.Compile("calendar { periods 4 }\ncrop oat {}\ncrop rye {}\nplots c { grid 100 by 100 }\ntree apple { zone shade in 2..4: [\"xxx\", \"xTx\"] }");
        var plots = Enumerable.Range(0, 10_000).Select(i => i % 5 == 2 && i / 100 % 5 == 2 ? $"c{i + 1}: tree apple" : $"c{i + 1}: oat@{1 + (i % 2)} rye@{3 + (i % 3 / 2)}");
        return chromium.Show(Html(model, Rotations.Of(string.Join(";", plots))), async page =>
        {
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.querySelectorAll('*').length"), 1, 300);
            Assert.Equal((400, 0), (await Shapes(page, "[data-tree=apple]"), await Shapes(page, "[data-zone=shade]")));

            await page.FocusAsync("#period");
            await page.Keyboard.PressAsync("ArrowRight");
            Assert.Equal(["oat4,800", "rye", "fallow4,800", "apple400", "shade2,000"], await Texts(page, "#legend button"));

            await page.ClickAsync("#in");
            Assert.True(await page.EvaluateExpressionAsync<bool>("view.scrollWidth > 1.9 * view.clientWidth"));
        });
    }

    [BrowserFact]
    public Task Names_stay_text()
    {
        string[] names = ["</script><script>alert(1)</script>", "<img src=x.png>", "\"; //", "=1+1"];
        var model = Models.Compile($$"""
            model "</title><b>&amp;"
            calendar { periods 4; seasons [`<i>`] }
            {{string.Concat(names.Select(name => $"crop `{name}` {{ yield 1 }}\n"))}}
            plots `" onclick="<u>` { grid 1 by 1 }
            demand `<img src=x.png>` in 2: 1
            require each crop, plot: total(1 of [crops, `<img src=x.png>`]) <= 1
            prefer forbid crops when period > 0 weight 1
            """);
        var plan = new Plan([new PlotPlan("\" onclick=\"<u>1", [.. names.Select((name, i) => new Planting(name, i + 1))])]);
        return chromium.Show(Html(model, plan), async page =>
        {
            Assert.Equal("</title><b>&amp;", await page.GetTitleAsync());
            Assert.Equal(names.Append("fallow"), await Texts(page, "#legend span"));
            Assert.Equal(names.Select(name => "! " + name), await Texts(page, "#calendar td"));
            Assert.Empty(await Texts(page, "b, i, u, img, [onclick]"));
            Assert.Equal(2, (await Texts(page, "script")).Length);
        });
    }

    [Fact]
    public void A_plan_that_is_not_valid_is_not_shown()
    {
        var model = Models.Compile("calendar { periods 1 }\ncrop oat {}\nplot a {}\ninclude oat");

        Assert.Throws<ArgumentException>(() => Html(model, Rotations.Of("a:")));
    }

    private static string Html(CropModel model, Plan plan)
    {
        var objective = PlanVerifier.Verify(model, plan).Objective;
        var result = new SolveResult(SolveStatus.Feasible, plan, objective, 2 * objective, "auto", "generated", TimeSpan.FromSeconds(2));
        return PlanHtml.Write(model, result, [(TimeSpan.FromSeconds(1), objective - 1, 3 * objective)]);
    }

    private static Task<string[]> Texts(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(element => element.textContent.trim())", selector);

    private static Task<int> Shapes(IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>("selector => (document.querySelector('#view ' + selector)?.getAttribute('d') ?? '').split('M').length - 1", selector);
}
