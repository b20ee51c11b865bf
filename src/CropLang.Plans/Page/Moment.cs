namespace CropLang.Plans.Page;

/// <summary>Where a solve stood at some time, and who brought it there, if that is known.</summary>
internal sealed record Moment(TimeSpan Elapsed, double? Objective, double? Bound, string? FoundBy = null);
