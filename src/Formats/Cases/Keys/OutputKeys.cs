using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares the tables of a case file that say what a time-domain run writes, and how often: [[probes]] (the fields at
/// points), [output], [snapshots] (the whole field) and [checkpoints] (the state to resume from).
/// </summary>
internal static class OutputKeys
{
    private static readonly Key<string> Name = new("name", Kinds.Text, "Unique among the probes.") { Required = true };

    private static readonly Key<Point> At =
        new("at", Kinds.Place, "Where fields jump, the probe takes their mean.") { Required = true };

    public static Key<CaseTable[]> Probes { get; } =
        new("probes", Tables.Repeated(Name, At), "Points at which a run records all fields.");

    public static Key<double> ProbeInterval { get; } = new(
        "probe_interval",
        Kinds.NotNegative,
        "The time between rows of probes.csv; 0 is every step. Absent: "
        + "every step, or on a small mesh up to four stable steps.");

    public static Key<double> EnergyInterval { get; } =
        new("energy_interval", Kinds.NotNegative,
            "The time between rows of energy.csv, each of which costs two steps. Absent: 50 steps.");

    public static Key<bool> Pictures { get; } =
        new("pictures", Kinds.Flag, "Whether PNG files are drawn.") { Default = true };

    public static Key<CaseTable> Table { get; } = new(
        "output",
        Tables.Single(ProbeInterval, EnergyInterval, Pictures),
        "Intervals are rounded to whole steps. "
        + "An automatic step is shortened by up to a fifth to meet those of probes and snapshots.");

    public static Key<double> SnapshotInterval { get; } =
        new("interval", Kinds.NotNegative, "The time between snapshots, from t = 0. Absent: one at the end.");

    public static Key<bool> SnapshotsEnabled { get; } =
        new("enabled", Kinds.Flag, "False writes none.") { Default = true };

    public static Key<CaseTable> Snapshots { get; } = new(
        "snapshots",
        Tables.Single(SnapshotInterval, SnapshotsEnabled),
        "The whole field as VTK and PNG. "
        + "Without this table a run writes one at its end, "
        + "unless it has over a million unknowns and under 5000 steps.");

    public static Key<double> CheckpointInterval { get; } =
        new("interval", Kinds.Positive, "The simulated time between checkpoints.");

    public static Key<double> CheckpointSeconds { get; } =
        new(
            "seconds",
            Kinds.Positive,
            "The wall-clock time between checkpoints. Absent: "
            + "a minute, or 50 times what the last one took if that is more.");

    public static Key<CaseTable> Checkpoints { get; } = new(
        "checkpoints",
        Tables.Single(CheckpointInterval, CheckpointSeconds),
        "A run also writes one when it starts, when it ends, and on Ctrl-C and SIGTERM.");

    /// <summary>
    /// Returns the intervals that the case gives for snapshots and probes, which an automatic time step tries to
    /// divide.
    /// </summary>
    public static double[] Intervals(CaseTable root) =>
        [.. new[] { root.Table(Snapshots).Number(SnapshotInterval), root.Table(Table).Number(ProbeInterval) }
            .OfType<double>()];

    public static Probe ReadProbe(CaseTable table, Physics physics)
    {
        string name = table.Get(Name);
        Point at = table.Get(At);
        Probe probe = physics.Dimension == 3 ? new(name, at.X, at.Y, at.Z) : new(name, at.X, at.Y);
        return probe with { Origin = table.OriginOf(At) };
    }
}
