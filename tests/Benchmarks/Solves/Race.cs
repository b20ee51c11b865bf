namespace CropLang.Benchmarks.Solves;

/// <summary>Our solve of a case, and those of the peers.</summary>
internal sealed record Race(Case Case, double Limit, SolveTrace Ours, IReadOnlyList<SolveTrace> Peers)
{
    /// <summary>Times under so many seconds are ties, and count as this.</summary>
    public const double Tie = 1;

    // A solve stops once its bound is this near, so two proofs may differ by as much.
    private const double ProofGap = 1e-6;

    public IEnumerable<SolveTrace> Traces => Peers.Prepend(Ours);

    /// <summary>The best plan of any solver at the limit.</summary>
    public double Best => Traces.Min(trace => trace.At(Limit).Plan);

    /// <summary>The peer with the better plan at the limit; of two with the same, the one that had it first.</summary>
    public SolveTrace Rival => Peers.MinBy(peer => peer.SecondsToReach(Target))!;

    /// <summary>The rival's plan at the limit. If it has none, any plan will do.</summary>
    public double Target => Peers.Min(peer => peer.At(Limit).Plan);

    public double RivalSeconds => Math.Min(Limit, Rival.SecondsToReach(Target));

    public double OurSeconds => Ours.SecondsToReach(Target);

    public bool IsLost => OurSeconds > Limit;

    public double TimesSooner => Math.Max(Tie, RivalSeconds) / Math.Max(Tie, OurSeconds);

    /// <summary>Each way in which some peer has done better, in words.</summary>
    public IEnumerable<string> Defeats()
    {
        var ours = Ours.At(Limit);
        foreach (var peer in Peers)
        {
            var (_, plan, bound) = peer.At(Limit);
            if (double.IsFinite(plan) && !SolveTrace.IsAsGood(ours.Plan, plan))
                yield return $"{peer.Name} has the better plan on `{Case.Name}`";
            else if (double.IsFinite(plan) && Ours.SecondsToReach(plan) > Math.Max(Tie, peer.SecondsToReach(plan)))
                yield return $"{peer.Name} has its last plan sooner on `{Case.Name}`";
            if (double.IsFinite(bound) && ours.Bound < bound - (ProofGap * Math.Abs(bound)))
                yield return $"{peer.Name} has the better bound on `{Case.Name}`";
        }
    }
}
