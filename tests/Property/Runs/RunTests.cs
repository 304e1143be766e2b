using System.Text.Json;
using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Runs;

public sealed class RunTests : IDisposable
{
    private readonly ManagedBackend backend = new(1);
    private readonly CaseFile waveguide = CaseFile.Read(Repository.PathOf("examples/waveguide.toml"));

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData(2, 2e-4)]
    [InlineData(4, null)]
    [Trait("Speed", "Slow")]
    public void TheWaveguidePulseFollowsItsClosedForm(int order, double? step)
    {
        JsonElement exact = JsonElement.Parse(File.ReadAllText(Repository.PathOf("tests/reference/exact.json")))
            .GetProperty("waveguide");
        JsonElement values = exact.GetProperty("signals").GetProperty("exp(-((t-1.5)/0.3)^2)*sin(2*pi*t)");
        JsonElement times = exact.GetProperty("times");
        foreach (var (time, value) in times.EnumerateArray().ZipExactly(values.EnumerateArray()))
        {
            Transient run =
                Transient.Run(waveguide.Problem, new(time.GetDouble()) { Order = order, Step = step }, backend);
            Assert.Equal(value.GetDouble(), run.Signal("centre", "Ez")[^1], 1e-5);
        }
    }

    [Theory]
    [InlineData(0.003, 0.001, 3)]
    [InlineData(0.0031, 0.001, 4)]
    [InlineData(1e-30, 0.001, 1)]
    [InlineData(0, 0.001, 0)]
    public void TheEndIsReachedExactlyInStepsNoLongerThanAsked(double end, double step, long steps)
    {
        Transient run = Transient.Run(waveguide.Problem, new(end) { Step = step }, backend);
        Assert.Equal((steps, end), (run.Steps, run.Times[^1]));
        Assert.Equal(end, run.Steps * run.Step, 1e-15 * end);
    }

    [Fact]
    public void AnAutomaticStepMeetsTheOutputIntervals()
    {
        Transient run = Transient.Run(waveguide.Problem, new(1) { Intervals = [1.0 / 7, 0.3, 0, 0.2] }, backend);
        Assert.Equal(0, run.Steps % 35);
        Assert.InRange(run.Step / run.StableStep, 0.75, 1);
    }

    [Fact]
    public void AStepAboveTheLimitIsRefusedWithTheLimit()
    {
        double limit = Transient.Run(waveguide.Problem, new(0), backend).StableStep;
        string message =
            Assert.Throws<InputException>(() =>
                Transient.Run(waveguide.Problem, new(1) { Step = 1.001 * limit }, backend)).Message;
        Assert.Contains(FormattableString.Invariant($"stability limit {limit:G6}"), message, StringComparison.Ordinal);
    }

    [Fact]
    public void SteppingAndRecordingProbesAllocateNothing()
    {
        using var scratch = new ScratchFolder();
        using var run = new Simulation(Model.Create(waveguide.Problem), waveguide.Time!, backend);
        using var folder = ResultFolder.Reopen(scratch.Path, backend.Communicator);
        new CaseOverride(["output", "energy_interval"], new(4.0, default)).ApplyTo(waveguide.Root);
        using var record = new RecordedRun(waveguide, run, folder);
        run.Start();
        run.Advance(notBeyond: 1000);
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        run.Advance(notBeyond: 5000);
        Assert.Equal(bytes, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(5000, run.StepIndex);
    }

    [Fact]
    public void AnObserverCanStopTheRunAndAllOthersSeeItsLastStep()
    {
        using var run = new Simulation(Model.Create(waveguide.Problem), waveguide.Time!, backend);
        var times = new List<double>();
        run.Add(new ProbeObserver(run, 30, row => times.Add(row[0])));
        run.Add(new Stopper());
        run.Start();
        run.Advance();
        Assert.True(run.IsFinished);
        Assert.Equal([0, 30, 60, 70], times.Select(time => (int)Math.Round(time / 2e-4)));
    }

    private sealed class Stopper : IRunObserver
    {
        public string Name => "stopper";

        public long Cadence => 70;

        public IEnumerable<int>? WatchedCells => null;

        public bool WantsStop { get; private set; }

        public void Sample(Simulation run) => WantsStop = run.StepIndex > 0;

        public void Save(BinaryWriter state) => state.Write(WantsStop);

        public void Load(BinaryReader state) => WantsStop = state.ReadBoolean();
    }
}
