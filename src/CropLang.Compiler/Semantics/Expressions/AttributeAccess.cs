using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Semantics.Expressions;

/// <summary>
/// An attribute of a crop, plot or tree, evaluated at the place of its use with its owner as the one at hand.
/// </summary>
internal sealed class AttributeAccess(Location location, Expression owner, string name) : Expression(location, owner)
{
    private const int MostReads = 100_000;

    // Attributes that nest several times deeper than one expression may are taken to depend on themselves.
    private const int MostDepth = 3 * SourceParser.MaxDepth;

    public Expression Owner { get; } = owner;

    public string Name { get; } = name;

    public override Value Evaluate(Place place)
    {
        var holder = Owner.Evaluate(place);
        if (holder.Kind == ValueKind.Missing)
            return holder;

        var (plot, tree) = (holder.Content as Plot, holder.Content as Tree);
        var crop = plot is null && tree is null ? holder.AsCrop(place.Farm, Owner.Location) : null;
        if (!(plot?.Attributes ?? tree?.Attributes ?? crop!.Attributes).TryGetValue(Name, out var attribute))
            return Value.Missing(holder.Name!, Name);

        var body = attribute.Value;
        if (body is Constant constant)
            return constant.Value;

        // Attributes that each read the last one twice would take for ever.
        place.Reads = place.Depth == 0 ? 0 : place.Reads + 1;
        if (place.Reads > MostReads)
        {
            throw new ModelException(SizeErrors.TooLarge(
                attribute.Location, "readings of attributes for one value", MostReads, "work out constants with let"));
        }

        if (place.Depth > MostDepth)
            throw new ModelException(NameErrors.Circular(attribute.Location, $"the attribute '{Name}'"));

        var (outerCrop, outerPlot, outerTree) = (place.Crop, place.Plot, place.Tree);
        (place.Crop, place.Plot, place.Tree) = (crop ?? outerCrop, plot ?? outerPlot, tree ?? outerTree);
        place.Depth += body.Height;
        try
        {
            return body.Evaluate(place);
        }
        finally
        {
            (place.Crop, place.Plot, place.Tree) = (outerCrop, outerPlot, outerTree);
            place.Depth -= body.Height;
        }
    }
}
