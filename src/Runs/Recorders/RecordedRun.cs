using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Joins a run in time to the recorders of everything that its case asks for, and to the folder for their results. The
/// constructor adds the recorders' observers to the run, but writes nothing yet.
/// </summary>
internal sealed class RecordedRun : IDisposable
{
    public const string ResultName = "result.json";

    private readonly List<CsvSeries> series = [];

    public RecordedRun(CaseFile input, Simulation run, ResultFolder folder)
    {
        Input = input;
        Run = run;
        Folder = folder;
        Energy = new(this);
        Probes = new(this);
        IRecorder?[] recorders =
        [
            Energy,
            Probes,
            new FitRecorder(run.Model),
            .. MonitorRecorders.Create(this),
            SnapshotRecorder.Create(this),
        ];
        Recorders = [.. recorders.OfType<IRecorder>()];
    }

    /// <summary>The files that a run may write, with wildcards. They identify earlier results in a folder.</summary>
    public static IReadOnlyList<string> Patterns { get; } =
    [
        ResultName, CheckpointFile.Name, "energy.csv", "energy.png", "probes.csv", "probes.png",
        "fields.pvd", "fields-*.*vtu", "fields-*.png", SnapshotRecorder.AnimationName, PeakPicture.FileName,
        .. MonitorRecorders.Patterns,
    ];

    public CaseFile Input { get; }

    public Simulation Run { get; }

    public ResultFolder Folder { get; }

    public EnergyRecorder Energy { get; }

    public ProbeRecorder Probes { get; }

    public IReadOnlyList<IRecorder> Recorders { get; }

    /// <summary>Whether this MPI rank draws the charts. Only rank 0 does, and only if pictures are wanted.</summary>
    public bool Draws => Folder.IsWriter && Input.WantsPictures;

    /// <summary>The observers and CSV files, whose states a checkpoint holds besides the fields.</summary>
    public IEnumerable<ICheckpointed> Parts => [.. Run.Observers, .. series];

    /// <summary>
    /// Adds a CSV file that has the time in its first column, and that is continued when the run is resumed.
    /// </summary>
    public CsvSeries AddSeries(string file, IEnumerable<string> columns)
    {
        series.Add(new(Folder, file, [Scales.Label("time", Run.Model.Scales.TimeUnit), .. columns]));
        return series[^1];
    }

    /// <summary>
    /// Returns the number of steps in a time interval that the case gives under a key, or null if it gives none.
    /// </summary>
    public long? Cadence(Key<CaseTable> table, Key<double> interval) =>
        Input.Root.Table(table).Number(interval) is { } time ? Run.Schedule.StepsIn(time) : null;

    public void Flush()
    {
        foreach (CsvSeries file in series)
        {
            file.Flush();
        }
    }

    public void Dispose()
    {
        foreach (CsvSeries file in series)
        {
            file.Dispose();
        }
    }
}
