using CropLang.Compiler.Emit;
using CropLang.Solver.Model;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Tests.Pricing;

public sealed class KernelStoreTests : IDisposable
{
    private static readonly KernelCache NoCache = new(null);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("crop-cache");
    private int compilations;

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_second_process_takes_the_kernel_from_the_cache()
    {
        UseInNewProcess(folder.FullName);
        UseInNewProcess(folder.FullName);
        Assert.Equal(1, compilations);
    }

    [Theory]
    [InlineData("empty")]
    [InlineData("cut short")]
    [InlineData("one bit flipped")]
    [InlineData("another model's kernel")]
    public void A_damaged_cache_costs_one_compilation_and_is_mended(string damage)
    {
        UseInNewProcess(folder.FullName);
        var file = Assert.Single(folder.GetFiles()).FullName;
        var bytes = File.ReadAllBytes(file);
        bytes[bytes.Length / 2] ^= (byte)(damage == "one bit flipped" ? 1 : 0);
        File.WriteAllBytes(file, damage switch { "empty" => [], "cut short" => bytes[..^100], "one bit flipped" => bytes, _ => CachedKernelOf(Farms.Cycle) });

        UseInNewProcess(folder.FullName);
        UseInNewProcess(folder.FullName);
        Assert.Equal(2, compilations);
    }

    // Permissions would not stop a test that runs as root; something of the wrong kind in the way stops anyone.
    [Fact]
    public void A_cache_that_cannot_be_written_costs_a_compilation_each_time()
    {
        UseInNewProcess(folder.FullName);
        var entry = Assert.Single(folder.GetFiles()).FullName;
        UseInNewProcess(Path.Combine(entry, "below a file"));
        File.Delete(entry);
        Directory.CreateDirectory(entry);
        UseInNewProcess(folder.FullName);
        Assert.Equal(3, compilations);
    }

    [Fact]
    public async Task Short_solves_of_a_sweep_share_one_compilation_that_none_of_them_cancels()
    {
        using SemaphoreSlim started = new(0), release = new(0);
        var store = new KernelStore(
            source =>
            {
                started.Release();
                release.Wait();
                return Compile(source);
            },
            TimeSpan.Zero);
        KernelSet Solve(int need, CancellationToken end) => Use(store, NoCache, Farms.Fallows.Replace("wet: 4", $"wet: {need}"), isPatient: true, end);

        using var firstEnd = new CancellationTokenSource();
        var first = Task.Run(() => Solve(1, firstEnd.Token));
        await started.WaitAsync();
        await firstEnd.CancelAsync();
        Assert.All([2, 3, 4], need => Assert.Equal("interpreted", Solve(need, new CancellationToken(canceled: true)).Name));

        release.Release(10);
        await first;
        Assert.Equal("generated", Solve(5, new CancellationToken(canceled: true)).Name);
        Assert.Equal(1, compilations);
    }

    [Fact]
    public void A_solve_that_ends_within_the_patience_compiles_nothing()
    {
        var kernels = Use(new KernelStore(Compile, TimeSpan.FromHours(1)), NoCache, Farms.Fallows, isPatient: true, new CancellationToken(canceled: true));
        Assert.Equal(("interpreted", 0), (kernels.Name, compilations));
    }

    [Fact]
    public void Without_a_compiler_only_a_demand_for_the_generated_kernel_fails()
    {
        var store = new KernelStore(null, TimeSpan.Zero);
        Assert.Equal("interpreted", Use(store, NoCache, Farms.Fallows, isPatient: true).Name);
        Assert.Contains("package CropLang", Assert.Throws<NotSupportedException>(() => Use(store, NoCache, Farms.Fallows, isPatient: false)).Message);
    }

    [Fact]
    public void The_structure_follows_the_rules_and_not_the_numbers()
    {
        static string Structure(string text) => KernelEmitter.StructureOf(new KernelSet(Models.Compile(text).Lowered.Graphs).Programs);
        Assert.Equal(Structure(Farms.Fallows), Structure(Farms.Fallows.Replace("yield 3", "yield 7").Replace("rice", "millet")));
        Assert.NotEqual(Structure(Farms.Fallows), Structure(Farms.Fallows.Replace("0..2", "0..3")));
    }

    // Whichever kernel the store leaves in place must price as the table-driven one does.
    private static KernelSet Use(KernelStore store, KernelCache cache, string model, bool isPatient, CancellationToken end = default)
    {
        var problem = new Problem(Models.Compile(model).Lowered);
        var kernels = new KernelSet(problem.Model.Graphs, store: store);
        kernels.Generate(cache, isPatient, end);

        IEnumerable<double> Values(KernelSet set) => new Pricer(problem, set).PriceAll((c, prices) =>
        {
            for (var move = 0; move < prices.Length; move++)
                prices[move] = Math.Sin(move + c);
        }).Select(priced => priced.Value);
        Assert.Equal(Values(new KernelSet(problem.Model.Graphs)), Values(kernels));
        return kernels;
    }

    private void UseInNewProcess(string cache) =>
        Assert.Equal("generated", Use(new KernelStore(Compile, TimeSpan.Zero), new KernelCache(cache), Farms.Fallows, isPatient: false).Name);

    private byte[] CachedKernelOf(string model)
    {
        var elsewhere = folder.CreateSubdirectory("elsewhere");
        Use(new KernelStore(KernelCompiler.Compile, TimeSpan.Zero), new KernelCache(elsewhere.FullName), model, isPatient: false);
        return File.ReadAllBytes(Assert.Single(elsewhere.GetFiles()).FullName);
    }

    private byte[] Compile(string source)
    {
        Interlocked.Increment(ref compilations);
        return KernelCompiler.Compile(source);
    }
}
