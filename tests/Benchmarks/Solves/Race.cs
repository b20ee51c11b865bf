namespace CropLang.Benchmarks.Solves;

/// <summary>Our solve of a case, and those of the peers.</summary>
internal sealed record Race(Case Case, double Limit, SolveTrace Ours, IReadOnlyList<SolveTrace> Peers)
{
    public IEnumerable<SolveTrace> Traces => Peers.Prepend(Ours);

    /// <summary>The peer with the better plan at the limit; of two with the same, the one that had it first.</summary>
    public SolveTrace Rival => Peers.Where(peer => SolveTrace.IsAsGood(peer.At(Limit).Plan, Target)).MinBy(peer => peer.SecondsToReach(Target)) ?? Peers[0];

    /// <summary>The rival's plan at the limit. If it has none, any plan will do.</summary>
    public double Target => Peers.Min(peer => peer.At(Limit).Plan);

    public double RivalSeconds => Math.Min(Limit, Rival.SecondsToReach(Target));

    public double OurSeconds => Ours.SecondsToReach(Target);

    public bool IsLost => OurSeconds > Limit;
}
