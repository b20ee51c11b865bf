using CropLang;
using VillageApp;

// VillageModel is generated from village.crop. Its kernel serves any demand, since a demand is only data.
var village = new VillageModel { BeanNeed = 6 };
foreach (var need in new[] { 14, 20 })
    Show($"{need} t of rice", (village with { RiceNeed = need }).Solve(new SolveOptions { Pricing = PricingMode.Generated }));

// An earlier fallow changes the graph, so the table-driven kernel takes over.
Show("a fallow after 2 seasons", (village with { MostSeasons = 2 }).Solve());

static void Show(string scenario, SolveResult result)
{
    var rice = result.Plan?.Plots.Count(plot => plot.Plantings.Any(planting => planting is { Crop: VillageModel.Crops.Rice, Start: 1 }));
    Console.WriteLine($"{scenario}: {result.Objective} ha ({result.Status}, {result.Pricing} kernel), {rice} of them in rice at first");
}
