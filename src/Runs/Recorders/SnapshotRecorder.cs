using System.Text.Json;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Writes the whole field during a run in time, as fields-N.vtu for ParaView and as the picture fields-N.png. The file
/// fields.pvd lists the snapshots, and animation.png plays the pictures.
/// </summary>
/// <param name="record">The run whose fields are written.</param>
/// <param name="cadence">The number of steps between snapshots, or null for a single snapshot at the end.</param>
internal sealed class SnapshotRecorder(RecordedRun record, long? cadence) : IRecorder, IRunObserver
{
    public const string AnimationName = "animation.png";

    // A snapshot costs as much as some hundred steps. So unless the case asks for one, it is written only if it is
    // quick or a small part of the run.
    private const long QuickUnknowns = 1_000_000;
    private const long ManySteps = 5000;
    private const long MostSnapshots = 10_000;

    private readonly List<(double Time, string File)> written = [];

    public string Name => "snapshots";

    public long Cadence => cadence ?? Math.Max(record.Run.Schedule.Steps, 1);

    public IEnumerable<int>? WatchedCells => null;

    /// <summary>
    /// Adds the recorder to the run, with a <see cref="PeakPicture"/> if pictures are wanted. Returns null if the run
    /// is to have no snapshots.
    /// </summary>
    public static SnapshotRecorder? Create(RecordedRun record)
    {
        Simulation run = record.Run;
        bool wanted = record.Input.Root.Find(OutputKeys.Snapshots)?.Get(OutputKeys.SnapshotsEnabled)
            ?? (run.Unknowns <= QuickUnknowns || run.Schedule.Steps >= ManySteps);
        if (wanted && record.Input.WantsPictures)
        {
            run.Add(new PeakPicture(record));
        }

        return wanted
            ? run.Add(new SnapshotRecorder(record, record.Cadence(OutputKeys.Snapshots, OutputKeys.SnapshotInterval)))
            : null;
    }

    /// <summary>
    /// Refuses an interval between snapshots that would flood the disk, as one in the wrong unit does.
    /// </summary>
    public static void Validate(CaseFile input, Schedule schedule)
    {
        CaseTable table = input.Root.Table(OutputKeys.Snapshots);
        if (table.Number(OutputKeys.SnapshotInterval) is { } interval
            && schedule.Steps / schedule.StepsIn(interval) is > MostSnapshots and long count)
        {
            throw table.OriginOf(OutputKeys.SnapshotInterval)
                .Error($"this interval gives {count} snapshots, and the limit is {MostSnapshots}. Lengthen it.");
        }
    }

    public static string Title(Model model, double time) =>
        $"{FieldPicture.Name(model, model.Problem.Pictures)} at t = {TextTable.Quantity(time, model.Scales.TimeUnit)}";

    public void Sample(Simulation run)
    {
        if (cadence is null && !run.IsFinished)
        {
            return;
        }

        string name = $"fields-{written.Count:D4}";
        VtkFields names = VtkFields.Of(run.Model) with { Imaginary = run.Stepper.Imaginary, IsSnapshot = true };
        string path = VtuFile.Write(record.Folder.PathOf(name), run.Stepper, names);
        written.Add((run.Time, Path.GetFileName(path)));
        if (record.Folder.IsWriter)
        {
            PvdFile.Write(record.Folder.PathOf("fields.pvd"),
                written.Select(snapshot => (snapshot.Time, record.Folder.PathOf(snapshot.File))));
        }

        if (record.Input.WantsPictures)
        {
            FieldFiles.WritePng(record.Folder, name, Title(run.Model, run.Time),
                run.Stepper, run.Model, run.Communicator, run.Stepper.Imaginary);
        }
    }

    public void Save(BinaryWriter state)
    {
        state.Write(written.Count);
        foreach (var (time, file) in written)
        {
            state.Write(time);
            state.Write(file);
        }
    }

    public void Load(BinaryReader state)
    {
        for (int count = state.ReadInt32(); count > 0; count--)
        {
            written.Add((state.ReadDouble(), state.ReadString()));
        }
    }

    public void WriteFiles()
    {
        if (record.Draws)
        {
            Animation.Write(
                record.Folder.PathOf(AnimationName),
                [.. written.Select(snapshot => record.Folder.PathOf(Path.ChangeExtension(snapshot.File, "png")))]);
        }
    }

    public void WriteJson(Utf8JsonWriter json) => json.Strings("snapshots", written.Select(snapshot => snapshot.File));

    public void WriteSummary(TextTable summary) => summary.Add("snapshots", $"{written.Count}, listed in fields.pvd");
}
