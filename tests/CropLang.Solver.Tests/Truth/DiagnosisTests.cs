using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

public class DiagnosisTests
{
    private const string Farm = """
        calendar { periods 4 }
        crop oat { yield 2 }
        crop pea { yield 1 }
        plots p { count 3 }
        include pea
        wait 1 between oat
        require total(1 of pea) <= 5
        demand oat in [1, 2]: 4
        minimize land
        """;

    [Fact]
    public void NamesTheLinesAndHowFarADemandMustGive()
    {
        var contradiction = CropSolver.Diagnose(Models.Compile(Farm), Patient);

        Assert.Equal([(6, "wait 1 between oat"), (8, "demand oat in [1, 2]: 4")], contradiction.Statements.Select(statement => (statement.Line, statement.Text)));
        Assert.True(contradiction.IsMinimal);
        Assert.Null(contradiction.Statements[0].Concession);
        Assert.True(contradiction.Statements[1].Concession is { Amount: 2, IsLeast: true, IsEnough: true, Shortfalls: [_] });
    }

    [Fact]
    public void NamesAStateWhoseRangeIsAtFault()
    {
        var model = Models.Compile("calendar { periods 3 }\ncrop oat { yield 1 }\nplot p\nstate age in 0..2 { when crop is oat -> age + 1 }\ndemand oat: 1");
        Assert.Equal([4, 5], CropSolver.Diagnose(model, Patient).Statements.Select(statement => statement.Line));
    }

    [Fact]
    public void NamesWhatIsKept()
    {
        var model = Models.Compile(Farm.Replace(": 4", ": 2", StringComparison.Ordinal)).Keeping(new Plan([]), periods: [1]);
        Assert.Equal(["demand oat in [1, 2]: 2", "what is kept of this plan"], CropSolver.Diagnose(model, Patient).Statements.Select(statement => statement.Text));
    }

    [Fact]
    public void TheStatementsHaveNoPlanAndNoneIsSpare()
    {
        var explained = 0;
        ForModels(Extras.None, 24, drawn =>
        {
            var text = drawn + "require total(1 of oat) >= 2\ndemand pea in 3: 2";
            if (text.Contains("state", StringComparison.Ordinal) || BruteForce.ValidPlans(Models.Compile(text)).Any())
                return;
            var model = Models.Compile(text);
            var (named, rules) = (CropSolver.Diagnose(model, Patient).Statements.Select(statement => statement.Line).ToList(), model.Bound.Rules.Select(rule => rule.Location.Line));
            bool HasPlan(IEnumerable<int> lines) =>
                BruteForce.ValidPlans(Models.Compile(string.Join('\n', text.Split('\n').Where((_, i) => lines.Contains(i + 1) || !rules.Contains(i + 1))))).Any();

            Assert.False(HasPlan(named));
            Assert.All(named, line => Assert.True(HasPlan(named.Except([line])), $"Line {line} is spare."));
            explained++;
        });
        Assert.True(explained >= 5, $"Only {explained} of the models had no plan.");
    }
}
