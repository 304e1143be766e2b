using KiteVerify.CellMethod.Fields;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Draws peak.png, the field at about the time when it held the most energy, since the last snapshot of a run often
/// shows only a residue. It keeps a copy of the fields whenever the energy reaches a new height.
/// </summary>
internal sealed class PeakPicture(RecordedRun record) : IRunObserver
{
    public const string FileName = "peak.png";

    // A copy of the fields costs several steps, so it is renewed only when the energy has risen by this factor.
    private const double Rise = 1.1;

    private double energy;
    private (CellFields Real, CellFields? Imaginary, double Time)? undrawn;

    public string Name => "peak";

    public long Cadence => record.Energy.Observer.Cadence;

    public IEnumerable<int>? WatchedCells => null;

    public void Sample(Simulation run)
    {
        EnergyObserver observer = record.Energy.Observer;
        double now = observer.Latest.Conserved;
        if (now > Rise * energy && now * Rise >= observer.Peak)
        {
            CellFields? imaginary = run.Stepper.Imaginary is { } part ? CellFields.CopyOf(part) : null;
            undrawn = (CellFields.CopyOf(run.Stepper), imaginary, run.Time);
            energy = now;
        }
    }

    /// <summary>
    /// Draws the picture, and saves only the energy. This is called for each checkpoint, including the one at the end,
    /// so no checkpoint has to hold the copy of the fields.
    /// </summary>
    public void Save(BinaryWriter state)
    {
        if (undrawn is var (real, imaginary, time))
        {
            Simulation run = record.Run;
            string title = $"Peak of energy: {SnapshotRecorder.Title(run.Model, time)}";
            FieldFiles.WritePng(record.Folder, Name, title, real, run.Model, run.Communicator, imaginary);
            undrawn = null;
        }

        state.Write(energy);
    }

    public void Load(BinaryReader state) => energy = state.ReadDouble();
}
