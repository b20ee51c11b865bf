using System.Diagnostics;

namespace CropLang.Solver.Core;

/// <summary>When to stop: at a time, or as soon as a token says so.</summary>
internal readonly record struct Deadline(double End, CancellationToken Token)
{
    /// <summary>In seconds, on a clock that never goes back.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    public double SecondsLeft => End - Now;

    public bool HasPassed => Token.IsCancellationRequested || Now >= End;

    public static Deadline After(double seconds, CancellationToken token = default) => new(Now + seconds, token);

    /// <summary>This deadline, or so many seconds from now if that is sooner.</summary>
    public Deadline Within(double seconds) => this with { End = Math.Min(End, Now + seconds) };

    /// <summary>A share of the time that is left.</summary>
    public Deadline Share(double share) => Within(share * SecondsLeft);
}
