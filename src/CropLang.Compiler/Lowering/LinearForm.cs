using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Lowering;

/// <summary>A constant plus multiples of <c>land</c> and of aggregates.</summary>
internal sealed class LinearForm
{
    private readonly List<(Aggregate, double)> aggregates = [];
    private readonly List<(TreeSum, double)> trees = [];

    public double Constant { get; private set; }

    /// <summary>The sizes of the numbers that make up the constant, added up before they cancel.</summary>
    public double ConstantSize { get; private set; }

    public double Land { get; private set; }

    public IReadOnlyList<(Aggregate Aggregate, double Factor)> Aggregates => aggregates;

    public IReadOnlyList<(TreeSum Sum, double Factor)> Trees => trees;

    public bool HasSameTerms(LinearForm other) =>
        Land == other.Land && aggregates.SequenceEqual(other.aggregates) && trees.SequenceEqual(other.trees);

    /// <summary>Adds a multiple of an expression that the binder has found linear.</summary>
    public LinearForm Add(Expression expression, double factor, Place place)
    {
        if (!Numbers.IsFinite(factor))
            throw new ModelException(ValueErrors.NotFinite(expression.Location));

        switch (expression, expression.Operands)
        {
            case ({ DependsOnPlan: false }, _):
                var part = factor * expression.Number(place);
                Constant += part;
                ConstantSize += Math.Abs(part);
                return this;
            case (Semantics.Expressions.Land, _):
                Land += factor;
                return this;
            case (Aggregate aggregate, _):
                aggregates.Add((aggregate, factor));
                return this;
            case (TreeSum treeSum, _):
                trees.Add((treeSum, factor));
                return this;
            case (Conditional conditional, _):
                return Add(conditional.Branch(place), factor, place);
            case (Arithmetic { Operator: Operator.Add or Operator.Subtract } sum, [var left, var right]):
                return Add(left, factor, place).Add(right, sum.Operator == Operator.Add ? factor : -factor, place);
            case (Arithmetic { Operator: Operator.Divide }, [var left, var right]):
                return Add(left, factor / right.Number(place), place);
            default:
                var (variable, scale) = expression.Operands[0].DependsOnPlan ? (0, 1) : (1, 0);
                return Add(expression.Operands[variable], factor * expression.Operands[scale].Number(place), place);
        }
    }
}
