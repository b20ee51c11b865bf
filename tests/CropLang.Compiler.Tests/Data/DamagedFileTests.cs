namespace CropLang.Compiler.Tests.Data;

public class DamagedFileTests
{
    private const string Scraps = ",;\t\"\r\n #.-%()[]{}:019e";

    [Theory]
    [InlineData("arable-farm/fields.csv", "plots from \"f.csv\"\ncrop wheat {}")]
    [InlineData("arable-farm/precrop.csv", "table t from \"f.csv\"\ncrop wheat {}\nplot p {}")]
    [InlineData("brook-farm/crops.csv", "crops from \"f.csv\"\nplot p {}\nwait pause between crops")]
    [InlineData("brook-farm/fields.geojson", "plots from \"f.geojson\"\ncrop wheat {}")]
    public void A_damaged_file_is_read_or_refused_but_never_a_crash(string example, string statements)
    {
        var (random, whole) = (new Random(1), File.ReadAllText(Repository.PathOf("examples/" + example)));
        var shown = new HashSet<string>();
        for (var i = 0; i < 150; i++)
        {
            var text = random.Next(4) == 0 ? whole[..random.Next(60)] : whole;
            for (var edits = 1 + random.Next(5); edits > 0; edits--)
            {
                var at = random.Next(text.Length + 1);
                text = text[..at] + Scraps[random.Next(Scraps.Length)] + text[Math.Min(text.Length, at + random.Next(3))..];
            }

            var farm = new Farm("calendar { periods 2 }\n" + statements, "f" + Path.GetExtension(example), text);
            shown.UnionWith(farm.Diagnostics.Select(diagnostic => diagnostic.ToString()));
        }

        Assert.Contains(shown, message => message.StartsWith("f.", StringComparison.Ordinal));
    }
}
