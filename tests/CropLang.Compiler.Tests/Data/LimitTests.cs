using System.Reflection;
using System.Runtime.Loader;

namespace CropLang.Compiler.Tests.Data;

public class LimitTests
{
    private const string Small = "calendar { periods 1000 }\ncrop a {}\nplot p {}\n";

    [Theory]
    [InlineData("plots g { count 5001 }", "CROP0401 farm.crop:4:7")]
    [InlineData("import \"farm.crop\"", "CROP0104 farm.crop:4:8")]
    [InlineData("crops from \"t.csv\"", "CROP0401 farm.crop:4:12")]
    public void The_statement_at_fault_is_named(string statement, string complaint) =>
        Assert.Equal(complaint, new Farm(Small + statement, "t.csv", "name\n" + string.Join("\n", Enumerable.Range(0, 5001).Select(i => $"c{i}"))).Complaint);

    [Theory]
    [InlineData(',', 2_000_001, "CROP0401 t.csv:1:2000001")]
    [InlineData('\n', 260_001, "CROP0401 t.csv:260001:1")]
    public void A_table_is_refused_where_it_grows_too_large(char filler, int count, string complaint) =>
        Assert.Equal(complaint, new Farm(Small + "table t from \"t.csv\"", "t.csv", new string(filler, count)).Complaint);

    [Fact]
    public void A_model_of_many_megabytes_is_not_parsed() => Assert.Equal("CROP0404 farm.crop:1:1", new Farm(Small + new string('#', 4_000_000), "", "").Complaint);

    [Fact]
    public void Lists_that_double_are_stopped()
    {
        var lets = string.Concat(Enumerable.Range(1, 60).Select(i => $"let x{i} = [x{i - 1}, x{i - 1}]\n"));

        Assert.Equal("CROP0401 farm.crop:23:11", new Farm($"{Small}let x0 = a\n{lets}include x60", "", "").Complaint);
    }

    [Theory]
    [InlineData("examples/arable-farm/farm.crop", false)]
    [InlineData("examples/brook-farm/farm.crop", true)]
    public void A_library_is_loaded_only_for_the_files_that_need_it(string example, bool hasMap)
    {
        var context = new RecordingContext();
        var compiler = context.LoadFromAssemblyPath(typeof(CropModel).Assembly.Location);

        compiler.GetType(typeof(CropModel).FullName!)!.GetMethod(nameof(CropModel.Compile))!.Invoke(null, [Repository.PathOf(example), null, CancellationToken.None]);

        Assert.Equal((hasMap, hasMap), (context.Asked.Contains("NetTopologySuite"), context.Asked.Contains("System.Text.Json")));
        Assert.DoesNotContain("ExcelDataReader", context.Asked);
        Assert.DoesNotContain("System.Text.Encoding.CodePages", context.Asked);
    }

    private sealed class RecordingContext : AssemblyLoadContext
    {
        public System.Collections.Concurrent.ConcurrentBag<string?> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name);
            return null;
        }
    }
}
