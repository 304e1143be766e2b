using System.Diagnostics;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Runs;

/// <summary>
/// A model on its way through time: advances the stepper and calls each observer when it is due. Collective.
/// </summary>
internal sealed class Simulation : IDisposable
{
    private readonly List<IRunObserver> observers = [];
    private long[] wholeFieldCadences = [];
    private long clockTicks;
    private long clockedSteps;

    /// <param name="begun">The schedule of a run that is resumed.</param>
    public Simulation(Model model, TimeSettings time, Backend backend, Schedule? begun = null)
    {
        SteppingOptions options = model.Stepping(time);
        (Model, Settings) = (model, time);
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

    /// <summary>The fields, in the solver's units.</summary>
    public ITimeStepper Stepper { get; }

    public SmallCells SmallCells { get; }

    public Schedule Schedule { get; }

    /// <summary>For each rank.</summary>
    public double EstimatedBytes { get; private set; }

    public IReadOnlyList<IRunObserver> Observers => observers;

    public long Unknowns => Discretization.Unknowns(FieldKind.Magnetic) + Discretization.Unknowns(FieldKind.Electric);

    public long StepIndex { get; private set; }

    /// <summary>In the user's units.</summary>
    public double Time => Schedule.TimeAt(StepIndex);

    /// <summary>The end is reached, or an observer has asked to stop.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Unknowns × steps over the time that this process spent stepping.</summary>
    public double UnknownsPerSecond =>
        clockTicks == 0 ? 0 : (double)Unknowns * clockedSteps * Stopwatch.Frequency / clockTicks;

    private double SolverStep => Schedule.Step / Model.Scales.Time;

    /// <summary>Before the start.</summary>
    public T Add<T>(T observer)
        where T : IRunObserver
    {
        observers.Add(observer);
        return observer;
    }

    public void Start()
    {
        Watch();
        Stepper.Start(SolverStep, Model.Initial);
        SampleDue();
    }

    /// <summary>Goes on from saved cells, or only recalls the last step of a finished run, which has none.</summary>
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
    /// <param name="wholeField">Leaves every cell readable there.</param>
    public void Advance(long notBeyond = long.MaxValue, bool wholeField = false)
    {
        long legEnd = Math.Min(notBeyond, Schedule.Steps);
        while (StepIndex < legEnd && !IsFinished)
        {
            long started = Stopwatch.GetTimestamp(), next = legEnd;
            foreach (IRunObserver observer in observers)
            {
                next = Math.Min(next, (StepIndex / observer.Cadence + 1) * observer.Cadence);
            }

            Stepper.Advance(next - StepIndex, NeedsWholeField(next) || (wholeField && next == legEnd));
            clockedSteps += next - StepIndex;
            clockTicks += Stopwatch.GetTimestamp() - started;
            StepIndex = next;
            SampleDue();
        }
    }

    /// <summary>Refuses a frequency with fewer than four steps to its period, as one in the wrong unit has.</summary>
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

    /// <summary>Stops a run whose fields have left the range of doubles.</summary>
    public ComputationException NotFinite(string what, long cadence) => new(
        FormattableString.Invariant($"{what} is not finite at step {StepIndex} (t = {Time:G6})")
        + (StepIndex > 0 ? $"; it was finite at step {(StepIndex - 1) / cadence * cadence}" : "")
        + ". Check the sizes of the sources and initial fields, and the time step.");

    public void Dispose() => Stepper.Dispose();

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
