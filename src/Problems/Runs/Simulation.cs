using System.Diagnostics;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Runs;

/// <summary>
/// A run of a model in time. It owns the time stepper, advances it, and calls each <see cref="IRunObserver"/> when that
/// observer is due. Both the library and <c>kite run</c> step through this class. Every MPI rank must make each call.
/// </summary>
internal sealed class Simulation : IDisposable
{
    private readonly List<IRunObserver> observers = [];
    private long[] wholeFieldCadences = [];
    private long clockTicks;
    private long clockedSteps;

    /// <param name="begun">The schedule of a run that is resumed, or null to plan a new one.</param>
    public Simulation(Model model, TimeSettings time, Backend backend, Schedule? begun = null)
    {
        SteppingOptions options = model.Stepping(time);
        Model = model;
        Settings = time;
        Communicator = backend.Communicator;
        Discretization = model.Discretize(backend);
        SmallCells = new(model, time);
        (Stepper, Schedule) = begun is null ? SmallCells.Plan(Build) : (Build(begun.ImplicitCells), begun);

        ITimeStepper Build(IReadOnlyList<int> implicitCells)
        {
            options = options with { ImplicitCells = implicitCells };
            EstimatedBytes = MemoryLimit.Require(Discretization, TimeSteppers.EstimateBytes(Discretization, options));
            return TimeSteppers.Create(Discretization, backend, options);
        }
    }

    public Model Model { get; }

    public TimeSettings Settings { get; }

    public ICommunicator Communicator { get; }

    public IDiscretization Discretization { get; }

    /// <summary>The stepper, which holds the fields in the solver's units.</summary>
    public ITimeStepper Stepper { get; }

    /// <summary>Chooses the cells that are stepped implicitly, because they would shorten the time step.</summary>
    public SmallCells SmallCells { get; }

    /// <summary>The length and the number of the steps.</summary>
    public Schedule Schedule { get; }

    /// <summary>The estimated memory that each rank needs.</summary>
    public double EstimatedBytes { get; private set; }

    public IReadOnlyList<IRunObserver> Observers => observers;

    public long Unknowns => Discretization.Unknowns(FieldKind.Magnetic) + Discretization.Unknowns(FieldKind.Electric);

    public long StepIndex { get; private set; }

    /// <summary>The present time, in the user's units.</summary>
    public double Time => Schedule.TimeAt(StepIndex);

    /// <summary>Whether the end is reached, or an observer has asked to stop.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>The speed of the run: unknowns × steps, over the seconds that this process spent stepping.</summary>
    public double UnknownsPerSecond =>
        clockTicks == 0 ? 0 : (double)Unknowns * clockedSteps * Stopwatch.Frequency / clockTicks;

    private double SolverStep => Schedule.Step / Model.Scales.Time;

    /// <summary>Adds an observer and returns it. Call this before the run starts.</summary>
    public T Add<T>(T observer)
        where T : IRunObserver
    {
        observers.Add(observer);
        return observer;
    }

    /// <summary>Sets the initial fields and takes the samples of step 0.</summary>
    public void Start()
    {
        Watch();
        Stepper.Start(SolverStep, Model.Initial);
        SampleDue();
    }

    /// <summary>Goes on from a checkpoint that was taken at the step <paramref name="stepIndex"/>.</summary>
    /// <param name="loadCell">
    /// Fills in the saved state of a cell. It is null for a finished run, whose checkpoint holds no cells; then only
    /// the last step's index is restored.
    /// </param>
    public void Resume(long stepIndex, Action<int, Span<double>>? loadCell)
    {
        StepIndex = stepIndex;
        IsFinished = loadCell is null;
        if (loadCell is not null)
        {
            Watch();
            Stepper.Resume(SolverStep, stepIndex, loadCell);
        }
    }

    /// <summary>Steps until the run is finished or has reached the step <paramref name="notBeyond"/>.</summary>
    /// <param name="wholeField">Whether the fields of every cell must be readable when this call returns.</param>
    public void Advance(long notBeyond = long.MaxValue, bool wholeField = false)
    {
        long lastStep = Math.Min(notBeyond, Schedule.Steps);
        while (StepIndex < lastStep && !IsFinished)
        {
            long started = Stopwatch.GetTimestamp(), next = lastStep;
            foreach (IRunObserver observer in observers)
            {
                next = Math.Min(next, (StepIndex / observer.Cadence + 1) * observer.Cadence);
            }

            Stepper.Advance(next - StepIndex, NeedsWholeField(next) || (wholeField && next == lastStep));
            clockedSteps += next - StepIndex;
            clockTicks += Stopwatch.GetTimestamp() - started;
            StepIndex = next;
            SampleDue();
        }
    }

    /// <summary>
    /// Refuses a frequency with fewer than four steps in its period, as happens when it is given in the wrong unit.
    /// </summary>
    public void RequireResolved(double frequency, Origin origin)
    {
        double highest = 1 / (4 * Schedule.Step);
        string unit = Model.Scales.FrequencyUnit;
        if (!(frequency <= highest))
        {
            throw origin.Error(FormattableString.Invariant(
                    $"the frequency {frequency:G6} is above {highest:G6}, the highest that the time step resolves. ")
                + (unit.Length > 0
                    ? $"Frequencies are in {unit}."
                    : "Without [units], a frequency is 1 over the vacuum wavelength."));
        }
    }

    /// <summary>Returns the exception that stops a run whose fields have left the range of doubles.</summary>
    public ComputationException NotFinite(string what, long cadence) => new(
        FormattableString.Invariant($"{what} is not finite at step {StepIndex} (t = {Time:G6})")
        + (StepIndex > 0 ? $"; it was finite at step {(StepIndex - 1) / cadence * cadence}" : "")
        + ". Check the sizes of the sources and initial fields, and the time step.");

    public void Dispose() => Stepper.Dispose();

    /// <summary>Tells the stepper which cells the observers read, and notes when they need all cells.</summary>
    private void Watch()
    {
        wholeFieldCadences =
            [.. observers.Where(observer => observer.WatchedCells is null).Select(observer => observer.Cadence)];
        Stepper.Watch(observers.SelectMany(observer => observer.WatchedCells ?? []).Distinct());
    }

    private bool NeedsWholeField(long step)
    {
        foreach (long cadence in wholeFieldCadences)
        {
            if (step % cadence == 0)
            {
                return true;
            }
        }

        return step == Schedule.Steps;
    }

    /// <summary>
    /// Calls the observers that are due at this step. If the run ends here, it then calls all others.
    /// </summary>
    private void SampleDue()
    {
        IsFinished = StepIndex == Schedule.Steps;
        foreach (IRunObserver observer in observers)
        {
            if (StepIndex % observer.Cadence == 0)
            {
                observer.Sample(this);
                IsFinished |= observer.WantsStop;
            }
        }

        foreach (IRunObserver observer in observers)
        {
            if (IsFinished && StepIndex % observer.Cadence != 0)
            {
                observer.Sample(this);
            }
        }
    }
}
