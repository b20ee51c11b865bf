using System.Text.Json;
using System.Text.Json.Serialization;
using CropLang.Plans.Verifying;

namespace CropLang.Plans.Page;

/// <summary>The controls and the data of the map, which <c>map.js</c> draws.</summary>
internal static class MapSection
{
    // The default encoder escapes angle brackets, so no name can end the script element.
    private static readonly JsonSerializerOptions Compact = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>Writes nothing for a farm with neither a map nor a grid.</summary>
    public static void Write(Markup page, ShownPlan plan, string script)
    {
        var geometry = new MapGeometry(plan.Model);
        var placed = plan.Plots.Where(plot => geometry.Shapes.ContainsKey(plot.Plot.Index)).ToList();
        if (placed.Count == 0)
            return;

        var unplaced = plan.Plots.Count - placed.Count;
        var omission = unplaced > 0 ? $"; {unplaced} of the plots have no place on it" : "";
        page.Add($"""
            <section id="map"><h2>Map <small>north is up{omission}</small></h2>
            <noscript><p class="note">The map needs JavaScript.</p></noscript>
            <div class="controls">
            <button id="earlier" type="button" aria-label="Previous period">‹</button>
            <input id="period" type="range" min="1" max="{plan.Calendar.Periods}" value="1" aria-label="Period">
            <button id="later" type="button" aria-label="Next period">›</button>
            <output id="when" for="period"></output>
            <button id="out" type="button" aria-label="Zoom out">−</button><button id="in" type="button" aria-label="Zoom in">+</button>
            </div>
            <svg id="patterns" aria-hidden="true"></svg>
            <div class="atlas"><div id="view" tabindex="0"></div><div id="printed"></div><div id="legend"></div></div>
            <p id="picked" class="note" aria-live="polite"></p>
            <script id="data" type="application/json">{Markup.Trusted(Data(plan, geometry, placed))}</script>
            <script>{Markup.Trusted(script)}</script>
            </section>
            """);
    }

    private static string Data(ShownPlan plan, MapGeometry geometry, List<ShownPlot> placed)
    {
        var periods = Enumerable.Range(0, plan.Calendar.Periods).ToList();
        var examples = placed.DistinctBy(plot => plot.Rotation).ToList();
        var rotations = examples.Index().ToDictionary(example => example.Item.Rotation, example => example.Index);
        var trees = placed.Select(plot => plot.Tree).OfType<string>().Distinct().ToList();
        var cover = TreeCover.Of(plan.Model, plan.Plan);

        // A zone changes only now and then, so periods share their lists of plots.
        object Zone(string name, int zone)
        {
            var covers = new List<int[]>();
            var chosen = periods.ConvertAll(t =>
            {
                int[] covered = [.. Enumerable.Range(0, placed.Count).Where(i => cover.On(placed[i].Plot)[zone][t])];
                if (covers.FindIndex(earlier => earlier.SequenceEqual(covered)) is >= 0 and var known)
                    return known;
                covers.Add(covered);
                return covers.Count - 1;
            });
            return new { name, covers, periods = chosen };
        }

        int CropOf(Planting? planting) => planting is null ? -1 : plan.Crops.IndexOf(planting.Crop);
        var data = new
        {
            geometry.Width,
            MapGeometry.Height,
            periods = periods.Select(t => plan.Describe(t + 1)),
            crops = plan.Crops.Select(name => new { name, colour = plan.ColourOf(name) }),
            trees,
            zones = plan.Model.Zones.Select(Zone),
            rotations = examples.Select(plot => plot.Standing.Select(CropOf)),
            plots =
                from plot in placed
                let shape = geometry.Shapes[plot.Plot.Index]
                select new
                {
                    plot.Name,
                    area = plan.AreaOf(plot),
                    rotation = rotations[plot.Rotation],
                    tree = trees.IndexOf(plot.Tree!),
                    shape.Box,
                    shape.Centre,
                    shape.Rings,
                },
        };
        return JsonSerializer.Serialize(data, Compact);
    }
}
