namespace CropLang.Generator.Tests;

/// <summary>A model with an import and a table, small enough to solve by eye: rice whenever the wait allows, else beans.</summary>
internal static class Village
{
    public const string Farm = """
        model "The village"
        import "parts/crops.crop"
        param pause = 1
        param rice_price = 10
        param goal = "money"
        calendar { periods 6 }
        plot field { area 1 }
        wait pause between rice
        maximize total(if goal is "money" and crop is rice then rice_price else worth)
        """;

    public const string Crops = "crops from \"crops.csv\"\n";

    public const string Table = "name,worth\nrice,2\nbean,1\n";

    public static ConsumerProject Open() => new ConsumerProject().With("farm.crop", Farm).With("parts/crops.crop", Crops).With("parts/crops.csv", Table);
}
