using CropLang.Solver.Model;

namespace CropLang.Solver.Annealing;

internal enum ChangeKind
{
    /// <summary>Any sowing, in place of what it clashes with.</summary>
    Insert,
    Remove,

    /// <summary>A planting is sown a little earlier or later, and pushes those in its way along.</summary>
    Shift,

    /// <summary>Another crop at about the same time.</summary>
    Replace,

    /// <summary>A planting goes to another plot, and what it displaces comes back the other way.</summary>
    Transfer,

    /// <summary>Two plots exchange what they sow in a window of periods.</summary>
    Exchange,

    /// <summary>Two plantings of a plot change places in time.</summary>
    Reorder,

    /// <summary>A planting goes to another plot at about the same time, and nothing comes back.</summary>
    Relocate,

    /// <summary>A tree is planted, felled or moved.</summary>
    Tree,
}

/// <summary>How often each kind of change is drawn, by itself and with a <see cref="Refill"/> after it.</summary>
internal static class ChangeMix
{
    private static readonly (ChangeKind Kind, int Alone, int Refilled)[] Shares =
    [
        (ChangeKind.Insert, 4, 4),
        (ChangeKind.Remove, 1, 0),
        (ChangeKind.Shift, 2, 0),
        (ChangeKind.Replace, 3, 1),
        (ChangeKind.Transfer, 3, 1),
        (ChangeKind.Exchange, 2, 0),
        (ChangeKind.Reorder, 1, 1),
        (ChangeKind.Relocate, 1, 1),
        (ChangeKind.Tree, 1, 0),
    ];

    /// <summary>Each entry is as likely. Where only land costs anything, a hole loses nothing.</summary>
    public static (ChangeKind Kind, bool Refills)[] For(Problem problem) =>
    [
        .. Shares.Where(share => share.Kind != ChangeKind.Tree || problem.HasTrees)
            .SelectMany(share => Enumerable.Repeat((share.Kind, false), share.Alone)),
        .. Shares.Where(_ => !problem.CostsOnlyUse)
            .SelectMany(share => Enumerable.Repeat((share.Kind, true), share.Refilled)),
    ];
}
