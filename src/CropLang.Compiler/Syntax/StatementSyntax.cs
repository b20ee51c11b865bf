using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Syntax;

internal abstract record StatementSyntax(Location Location);

/// <summary>A statement that did not parse. The name that it may have declared raises no further errors.</summary>
internal sealed record BrokenSyntax(Location Location, IReadOnlyList<string> Words) : StatementSyntax(Location);

internal sealed record TitleSyntax(Location Location, string Title) : StatementSyntax(Location);

internal sealed record ImportSyntax(Location Location, TextSyntax Path) : StatementSyntax(Location);

internal sealed record ConstantSyntax(Location Location, bool IsParameter, NameSyntax Name, ExpressionSyntax Value)
    : StatementSyntax(Location);

internal sealed record TableSyntax(Location Location, NameSyntax Name, TextSyntax Path, ExpressionSyntax? Default)
    : StatementSyntax(Location);

internal sealed record CalendarSyntax(Location Location, BlockSyntax Block) : StatementSyntax(Location);

internal sealed record CropSyntax(Location Location, NameSyntax Name, BlockSyntax Block) : StatementSyntax(Location);

internal sealed record CropFileSyntax(Location Location, TextSyntax Path) : StatementSyntax(Location);

internal sealed record FallowSyntax(Location Location, BlockSyntax Block) : StatementSyntax(Location);

internal sealed record GroupSyntax(Location Location, NameSyntax Name, ExpressionSyntax Set, ExpressionSyntax? Where)
    : StatementSyntax(Location);

internal sealed record StateSyntax(Location Location, NameSyntax Name, ExpressionSyntax Range, BlockSyntax Block)
    : StatementSyntax(Location);

/// <summary>One plot, or with <paramref name="IsSeries"/> the numbered plots of a <c>plots</c> statement.</summary>
internal sealed record PlotSyntax(Location Location, NameSyntax Name, BlockSyntax Block, bool IsSeries)
    : StatementSyntax(Location);

internal sealed record PlotFileSyntax(Location Location, TextSyntax Path) : StatementSyntax(Location);

internal sealed record TreeSyntax(
    Location Location, NameSyntax Name, BlockSyntax Block, IReadOnlyList<ZoneSyntax> Zones)
    : StatementSyntax(Location);

internal sealed record ZoneSyntax(
    Location Location, NameSyntax Name, ExpressionSyntax? Periods, ExpressionSyntax Pattern);

internal sealed record AdjacentSyntax(Location Location, NameSyntax Plot, IReadOnlyList<NameSyntax> Neighbours)
    : StatementSyntax(Location);

internal sealed record ForbidSyntax(Location Location, ExpressionSyntax Set, ExpressionSyntax? Condition)
    : StatementSyntax(Location);

/// <summary>
/// The crops that a <c>wait</c> or a <c>separate</c> pairs: those with the same attribute, or two sets.
/// </summary>
internal sealed record PairingSyntax(NameSyntax? Same, ExpressionSyntax? From, ExpressionSyntax? To);

internal sealed record WaitSyntax(Location Location, ExpressionSyntax Duration, PairingSyntax Pairing)
    : StatementSyntax(Location);

internal sealed record IncludeSyntax(Location Location, ExpressionSyntax Set, ExpressionSyntax? Duration)
    : StatementSyntax(Location);

internal sealed record SeparateSyntax(Location Location, PairingSyntax Pairing) : StatementSyntax(Location);

internal sealed record SliceSyntax(NameSyntax Name, ExpressionSyntax? Within);

internal sealed record RequireSyntax(Location Location, IReadOnlyList<SliceSyntax> Slices, ExpressionSyntax Comparison)
    : StatementSyntax(Location);

internal sealed record DemandSyntax(
    Location Location, ExpressionSyntax Set, ExpressionSyntax? Periods, ExpressionSyntax Amount)
    : StatementSyntax(Location);

/// <summary>A rule that may be broken at a price.</summary>
internal sealed record PreferSyntax(Location Location, StatementSyntax Rule, ExpressionSyntax Weight)
    : StatementSyntax(Location);

/// <summary>A claim is written as a requirement is, or is a single word such as <c>optimal</c>.</summary>
internal sealed record ExpectSyntax(Location Location, RequireSyntax Claim) : StatementSyntax(Location);

internal sealed record ObjectiveSyntax(Location Location, bool Maximize, ExpressionSyntax Value)
    : StatementSyntax(Location);

/// <summary>
/// The lines between braces. <paramref name="Broken"/> holds the first word of each that did not parse.
/// </summary>
internal sealed record BlockSyntax(
    IReadOnlyList<SettingSyntax> Settings, IReadOnlyList<TransitionSyntax> Transitions, IReadOnlyList<string> Broken)
{
    public static BlockSyntax Empty { get; } = new([], [], []);
}

internal sealed record SettingSyntax(NameSyntax Name, ExpressionSyntax? Value, ExpressionSyntax? By = null);

/// <summary>A <c>when</c> line, or without a condition the <c>otherwise</c> line.</summary>
internal sealed record TransitionSyntax(Location Location, ExpressionSyntax? Condition, ExpressionSyntax Value);
