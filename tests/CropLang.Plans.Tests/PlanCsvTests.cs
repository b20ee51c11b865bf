namespace CropLang.Plans.Tests;

public class PlanCsvTests
{
    private const string Crops = "crop rice {}\ncrop bean { duration 2 }\ncrop leek { duration 3 }\n";

    [Fact]
    public void A_crop_is_named_where_it_is_sown_and_marked_while_it_stays()
    {
        var model = Models.Compile(Crops + "calendar { periods 4; seasons [wet, dry]; cyclic }\nplots p { grid 1 by 3 }\ntree apple {}\nstate rest in 0..2 {}");
        var plots = Rotations.Of("p1: bean@2 bean@4; p2: tree apple; p3: rice@2").Plots;
        var plan = new Plan([plots[0] with { States = new Dictionary<string, int> { ["rest"] = 2 } }, plots[1], plots[2]]);

        var csv = PlanCsv.Write(model, plan);

        Assert.Equal("plot,tree,1 (wet),2 (dry),3 (wet),4 (dry),state rest\np1,,...,bean,...,bean,2\np2,apple,,,,,\np3,,,rice,,,\n", csv);
        Assert.Equal(plan.Short(), PlanCsv.Parse(model, csv).Short());
    }

    [Theory]
    [InlineData("")]
    [InlineData("open")]
    [InlineData("cyclic")]
    public void Every_rotation_reads_back(string horizon)
    {
        var model = Models.Compile(Crops + $"calendar {{ periods 6; {horizon} }}\nplot a {{}}");
        string[] crops = ["", "rice", "bean", "leek"];
        var plans = Enumerable.Range(0, 1 << 12)
            .Select(code => Enumerable.Range(0, 6).Select(t => new Planting(crops[(code >> (2 * t)) & 3], t + 1)).Where(planting => planting.Crop != ""))
            .Select(plantings => new Plan([new PlotPlan("a", [.. plantings])])).Where(plan => PlanVerifier.Verify(model, plan).IsValid).ToList();

        Assert.True(plans.Count > 200);
        Assert.All(plans, plan =>
        {
            var read = PlanCsv.Parse(model, PlanCsv.Write(model, plan));
            Assert.Equal(plan.Short(), read.Short());
            Assert.True(PlanVerifier.Verify(model, read).IsValid);
        });
    }

    [Theory]
    [InlineData("plot,1,2,3,4,5\nNorth,bean,...,bean,...,\n")]
    [InlineData("plot,1,2,3,4,5\nNorth,bean,bean,bean,bean,fallow\n")]
    [InlineData("plot,1,2,3,4,5\nNorth,bean,,bean,,\n")]
    [InlineData("Our plan;;;;;;\r\n\r\nPlot;Notes;Period 1;2,0;3;4;5\r\nnorth;wet;Bean;…;\"bean\";…;\r\n;;;;;;\r\n")]
    [InlineData("5\t4\t3\t2\t1\tplot\n\t...\tbean\t...\tbean\tNorth\n")]
    public void A_person_may_edit_the_sheet_freely(string csv) => Assert.Equal("North: bean@1 bean@3", PlanCsv.Parse(FivePeriods(), csv).Short());

    [Theory]
    [InlineData("plot,1,2,3,5\nNorth,,,,\n", "CROP0103", 1, 1)]
    [InlineData("plot,1,2,3,4,5,6\nNorth,,,,,,\n", "CROP0304", 1, 16)]
    [InlineData("plot,1,2,3,4,5\nNorth,,...,,,\n", "CROP0103", 2, 8)]
    [InlineData("plot,1,2,3,4,5\nNorth,rice\n", "CROP0103", 2, 1)]
    public void A_sheet_that_is_no_plan_is_refused_at_its_cell(string csv, string code, int line, int column)
    {
        var fault = Assert.Throws<ModelException>(() => PlanCsv.Parse(FivePeriods(), csv)).Diagnostic;

        Assert.Equal((code, line, column), (fault.Code, fault.Line, fault.Column));
    }

    [Theory]
    [InlineData("rice,...,,", "is given 2 periods")]
    [InlineData("leek,leek,,", "is given 2 periods")]
    [InlineData("rcie,,,", "unknown crop")]
    public void The_verifier_points_at_the_cell_that_does_not_fit(string cells, string problem)
    {
        var model = FivePeriods();

        var fault = Assert.Single(PlanVerifier.Verify(model, PlanCsv.Parse(model, $"plot,1,2,3,4,5\nNorth,,{cells}\n")).Violations).Diagnostic;

        Assert.Equal((2, 8), (fault.Line, fault.Column));
        Assert.Contains(problem, fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@sum", "'@sum")]
    [InlineData("-2", "'-2")]
    [InlineData("#north", "'#north")]
    [InlineData("007", "'007")]
    [InlineData("3/4", "'3/4")]
    [InlineData("mar1", "'mar1")]
    [InlineData("<script>", "'<script>")]
    [InlineData("\"; //", "\"'\"\"; //\"")]
    [InlineData("'t Veld", "''t Veld")]
    [InlineData("a;b", "\"a;b\"")]
    [InlineData("12", "12")]
    public void A_name_stays_text_and_reads_back_even_if_its_apostrophe_is_lost(string name, string cell)
    {
        var model = Models.Compile($"calendar {{ periods 1 }}\ncrop `{name}` {{}}\nplot `{name}` {{}}");
        var plan = new Plan([new PlotPlan(name, [new Planting(name, 1)])]);

        var csv = PlanCsv.Write(model, plan);

        Assert.Equal($"plot,1\n{cell},{cell}\n", csv);
        Assert.Equal(plan.Short(), PlanCsv.Parse(model, csv).Short());
        var bare = $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        Assert.Equal(plan.Short(), PlanCsv.Parse(model, $"plot,1\n{bare},{bare}\n").Short());
    }

    [Fact]
    public void Accents_get_the_mark_that_Excel_needs()
    {
        var model = Models.Compile("calendar { periods 1 }\ncrop blé {}\nplot a {}");

        Assert.Equal("\uFEFFplot,1\na,blé\n", PlanCsv.Write(model, Rotations.Of("a: blé@1")));
    }

    private static CropModel FivePeriods() => Models.Compile(Crops + "calendar { periods 5 }\nplot North {}");
}
