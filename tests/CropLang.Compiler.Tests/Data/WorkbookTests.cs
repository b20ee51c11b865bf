namespace CropLang.Compiler.Tests.Data;

public class WorkbookTests
{
    private static readonly object?[][] Fields = [["Our fields"], [], [null, "Name", "Area", "Soil"], [null, "North", 1.25, "clay"], [null, 7, "8,5", "sand"]];
    private static readonly object?[][] Notes = [["Measured in spring"]];

    [Fact]
    public void The_only_sheet_with_anything_on_it_is_read() =>
        Assert.Equal("North 1.25 clay; 7 8.5 sand", Farm.WithPlots("f.xlsx", Xlsx.Of(("Sheet1", []), ("Sheet2", Fields))).Plots("area", "soil"));

    [Fact]
    public void Notes_after_the_table_are_passed_over() => Assert.Equal("North; 7", Farm.WithPlots("f.xlsx", Xlsx.Of(("Land", Fields), ("Notes", Notes))).Plots());

    [Theory]
    [InlineData("f.xlsx", "Fields")]
    [InlineData("f.xlsx#land 2024", "Land 2024")]
    public void A_sheet_is_found_by_its_name(string path, string sheet) =>
        Assert.Equal("North; 7", Farm.WithPlots(path, Xlsx.Of(("Notes", Notes), (sheet, Fields))).Plots());

    [Theory]
    [InlineData("f.xlsx", "CROP0103 farm.crop:3:12")]
    [InlineData("f.xlsx#Lnad", "CROP0207 farm.crop:3:12")]
    public void No_sheet_is_guessed(string path, string complaint) =>
        Assert.Equal(complaint, Farm.WithPlots(path, Xlsx.Of(("Notes", Notes), ("Land", Fields))).Complaint);

    [Theory]
    [InlineData("#DIV/0!")]
    [InlineData("=2*4")]
    public void An_error_or_a_formula_without_a_value_is_not_taken_for_an_empty_cell(string cell)
    {
        var farm = Farm.WithPlots("f.xlsx", Xlsx.Of(("Land", [["name", "area", "soil"], [], ["North", cell, "clay"]])));

        Assert.Equal("CROP0301 f.xlsx:3:9", farm.Complaint);
        Assert.Contains(cell, farm.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_workbook_is_refused() => Assert.Equal("CROP0109 farm.crop:3:12", Farm.WithPlots("f.xlsx", Xlsx.Of(("Land", Fields))[..300]).Complaint);

    [Fact]
    public void A_workbook_that_unpacks_to_too_much_is_refused() =>
        Assert.Equal("CROP0404 farm.crop:3:12", Farm.WithPlots("f.xlsx", Xlsx.Of(("Land", [[new string('x', 65_000_000)]]))).Complaint);
}
