using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Ends a run in time once its sources are off and its energy has fallen to a given share of its peak.
/// </summary>
/// <param name="share">The share of the peak energy, between 0 and 1.</param>
/// <param name="quietFrom">The first step at which no source acts.</param>
/// <param name="energy">
/// The observer of the energy, which must be sampled before this one. It holds the peak and the latest value.
/// </param>
internal sealed class DecayStop(double share, long quietFrom, EnergyObserver energy) : IRunObserver
{
    public string Name => "decay";

    public long Cadence => energy.Cadence;

    public IEnumerable<int>? WatchedCells => null;

    public bool WantsStop { get; private set; }

    /// <summary>Returns the latest energy as a share of the peak energy.</summary>
    public static double EnergyLeft(EnergyObserver energy) => Math.Abs(energy.Latest.Conserved) / energy.Peak;

    public void Sample(Simulation run) => WantsStop = run.StepIndex >= quietFrom && EnergyLeft(energy) <= share;

    public void Save(BinaryWriter state) => state.Write(WantsStop);

    public void Load(BinaryReader state) => WantsStop = state.ReadBoolean();
}
