using System.Globalization;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Tests.Data;

public class TableTests
{
    [Theory]
    [InlineData("name,area,soil\nNorth,4.5,clay\nSouth,1250,sand\n")]
    [InlineData("name,area,soil\rNorth,4.5,clay\r\nSouth,1250,sand")]
    [InlineData("name;area;soil\nNorth;4,5;clay\nSouth;1.250;sand\n")]
    [InlineData("name\tarea\tsoil\nNorth\t4,50\tclay\nSouth\t1\u00A0250,0\tsand\n")]
    [InlineData("name,area,soil\nNorth,4.5,clay\nSouth,\"1,250\",sand\n")]
    [InlineData("name,area,soil\nNorth,\"4,5\",clay\nSouth,1'250,sand\n")]
    [InlineData("name,area,soil\nNorth,４.５,clay\nSouth,1.25E+03,sand\n")]
    [InlineData("sep=;\nname;area;soil\nNorth;4.5;clay\nSouth;1250;sand\n")]
    [InlineData("\"name\", \"area\", \"soil\"\n\"North\", \"4.5\", \"clay\"\n South , 1250 , sand \n")]
    [InlineData("NAME , Area (ha) ,SOIL\nNorth,4.5,clay\nSouth,1250,sand\n")]
    [InlineData("# my 5\" fields; all, of them\n\nname,area,soil\n  \nNorth,4.5,clay\n#East,3,loam\n,,\nSouth,1250,sand\n,,\n")]
    [InlineData("Fields, as measured\nname;area;soil\nNorth;4,5;clay\nSouth;1250;sand\n")]
    [InlineData("Our fields,,\n,,\nname,area,soil\nNorth,4.5,clay\nSouth,1250,sand\n")]
    [InlineData("Exported,2024-03-01\nBy,office\n\nname,area,soil\nNorth,4.5,clay\nSouth,1250,sand\n")]
    [InlineData("Field,Facts,\nname,area,soil\nNorth,4.5,clay\nSouth,1250,sand\n")]
    [InlineData(",name,area,,soil,\n,North,4.5,,clay,\n,South,1250,,sand,\n")]
    [InlineData("soil,area,name\nclay,4.5,North\nsand,1250,South\n")]
    [InlineData(",area,soil,note\nNorth,4.5,clay,\"wet,\n\"\"very\"\"\"\nSouth,1250,sand,5\" pipe\n")]
    [InlineData("name,area,soil\nNorth,4.5,clay\nSouth,1250,sand\nTotal,1254.5,\n")]
    public void One_table_reads_the_same_however_it_is_saved(string csv)
    {
        var farm = Farm.WithPlots(csv);

        Assert.Equal("North 4.5 clay; South 1250 sand", farm.Plots("area", "soil"));
        Assert.Empty(farm.Diagnostics);
    }

    [Theory]
    [InlineData("name;area;soil\nNorth;1,250;clay\n", "CROP0108 f.csv:2:7")]
    [InlineData("name\tarea\tsoil\nNorth\t1.250\tclay\n", "CROP0108 f.csv:2:7")]
    [InlineData("name,area,soil\nNorth,4,5,clay\nSouth,8,sand\n", "CROP0103 f.csv:2:11")]
    [InlineData("name,area,soil\nNorth,4,clay\n\nSouth,8,sand,wet\n", "CROP0103 f.csv:4:14")]
    [InlineData("name,area,soil\nNorth,4,clay\nSouth,sand\n", "CROP0103 f.csv:3:1")]
    [InlineData("name,area,soil\n,ha,\nNorth,4,clay\n", "CROP0103 f.csv:2:1")]
    [InlineData("name,area,soil\nNorth,4,\"clay\nSouth,8,sand\n", "CROP0103 f.csv:2:9")]
    [InlineData("name,area,soil\nNorth,#DIV/0!,clay\n", "CROP0301 f.csv:2:7")]
    [InlineData("name,Area,AREA,soil\nNorth,4,5,clay\n", "CROP0202 f.csv:1:11")]
    [InlineData("North,4\nSouth,8\n", "CROP0103 f.csv:1:7")]
    [InlineData("\n,,\n", "CROP0103 f.csv:1:1")]
    [InlineData("name,area,soil\nNorth,4,Clay\n", "CROP0107 f.csv:2:9")]
    [InlineData("name,area,soil\nNorth,4,12 cm\n", "CROP0107 f.csv:2:9")]
    [InlineData("name,area,soil\nNorth,,clay\n", "CROP0107 f.csv:2:1")]
    [InlineData("name,area_ha,soil\nNorth,4,clay\n", "CROP0107 f.csv:1:6")]
    [InlineData("name,area,soil\nNorth,4,clay\nTotal,9,\n", "CROP0107 f.csv:3:1")]
    public void What_is_wrong_or_doubtful_is_located(string csv, string complaint) => Assert.Equal(complaint, Farm.WithPlots(csv).Complaint);

    [Fact]
    public void The_area_is_never_taken_for_another_attribute() => Assert.Equal("CROP0201 farm.crop:4:16", Farm.WithPlots("name,Area\na,2\n", "maximize total(Area)").Complaint);

    [Fact]
    public void A_numbered_field_is_no_comment() => Assert.Equal("#7 2; #8 3", Farm.WithPlots("name,area,soil\n#7,2,clay\n#8,3,sand\n").Plots("area"));

    [Fact]
    public void Commas_in_a_list_say_nothing_about_decimals()
    {
        var farm = Farm.WithPlots("name,area,Neighbors\n1,1.250,\"2,3\"\n2,1,\n3,1,\n", more: "");

        Assert.Equal("1 1.25; 2 1; 3 1", farm.Plots("area"));
        Assert.Equal(["2", "3"], farm.Model.Facts[0].Neighbours.Select(plot => plot.Name));
    }

    [Fact]
    public void A_heading_takes_the_spelling_of_the_model_unless_that_means_something_else()
    {
        var farm = Farm.WithPlots("name,Water need,N,p\na,1,2,3\n", "param n = 1\nforbid wheat when water_need + P > n");

        Assert.Equal("a 1 2 3", farm.Plots("water_need", "N", "P"));
    }

    [Theory]
    [InlineData("Crop;Duration;Sow\nbean;1,5 Months;March…April")]
    [InlineData("crop,Duration (days),SOW\nbean,45,march..april")]
    public void Times_are_read_as_a_spreadsheet_leaves_them(string csv)
    {
        var bean = new Farm("calendar { periods 24; step 15 days }\ncrops from \"c.csv\"\nplot p {}", "c.csv", csv).Model.Crops[1];

        Assert.Equal(3, bean.Duration);
        Assert.Equal([5, 6, 7, 8], Enumerable.Range(1, 24).Where(bean.CanBeSownIn));
    }

    [Theory]
    [InlineData("after,sugar_beet,2\nwheat,0.8,40%\n", "de-DE")]
    [InlineData("Effects;;\n;Sugar beet;2,0\nWHEAT;0,8;40 %\n", "tr-TR")]
    public void A_lookup_table_matches_keys_in_any_case_and_locale(string csv, string locale)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            var model = "calendar { periods 1 }\ncrop wheat {}\ncrop sugar_beet {}\ntable t from \"t.csv\" default 9\nplot p { a t[wheat, sugar_beet]; b t[wheat, 2]; c t[wheat, wheat] }";
            Assert.Equal("p 0.8 0.4 9", new Farm(model, "t.csv", csv).Plots("a", "b", "c"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_keys_of_a_table_of_crops_may_stand_last()
    {
        var model = "calendar { periods 1 }\ncrop a {}\ncrop b {}\ntable t from \"t.csv\" default 9\nplot p { x t[a, b] }";

        Assert.Equal("p 1", new Farm(model, "t.csv", "b,a,before\n1,2,a\n3,4,b\n").Plots("x"));
    }

    [Theory]
    [InlineData("before,a\n", "CROP0107 t.csv:1:1")]
    [InlineData("before,a\na,#N/A\n", "CROP0107 t.csv:2:3")]
    public void A_default_does_not_hide_a_failed_export(string csv, string complaint) =>
        Assert.Equal(complaint, new Farm("calendar { periods 1 }\ncrop a {}\ntable t from \"t.csv\" default 9\nplot p {}", "t.csv", csv).Complaint);

    [Fact]
    public void Crops_that_differ_only_in_case_keep_their_own_entries()
    {
        var model = "calendar { periods 1 }\ncrop a {}\ncrop A {}\ntable t from \"t.csv\" default 9\nplot p { small t[a, 1]; large t[A, 1] }";

        Assert.Equal("p 5 9", new Farm(model, "t.csv", "crop,1\na,5\n").Plots("small", "large"));
    }

    [Fact]
    public void Any_number_reads_back_in_either_convention()
    {
        var random = new Random(1);
        var areas = Enumerable.Range(0, 200).Select(_ => Math.Round(1 + Math.Pow(10, 6 * random.NextDouble()), random.Next(4))).ToList();
        foreach (var (point, thousands) in new[] { (".", ","), (",", "."), (",", " "), (".", "") })
        {
            var format = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
            var farm = Farm.WithPlots("name;area\n" + string.Concat(areas.Select((area, i) => $"f{i};{area.ToString("#,0.###", format)}\n")), more: "");

            Assert.Equal(areas.Select(Numbers.Exact), farm.Model.Facts.Select(facts => Numbers.Exact(facts.Area)));
        }
    }
}
