using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// A time-domain test problem in natural units (c₀ = 1), with a time stepper from the subject (the backend, element and
/// integrator under test). The checks use it to run one problem several times, and to measure errors and signals.
/// </summary>
internal sealed class Experiment : IDisposable
{
    private readonly Model model;

    public Experiment(Subject subject, Problem problem)
    {
        model = Model.Create(problem);
        Stepper = subject.Stepper(
            subject.Discretize(model.System, problem.Order), options => options with { Sources = model.Sources });
    }

    public ITimeStepper Stepper { get; }

    /// <summary>
    /// Goes back to the initial fields at t = 0. The time step is the largest that divides <c>time</c> and does not
    /// exceed <c>step</c>, or by default the safe step. Returns the number of steps in <c>time</c>.
    /// </summary>
    public long Start(double time, double? step = null)
    {
        long steps = (long)Math.Ceiling(time / (step ?? Stepper.SafeStep) - 1e-9);
        Stepper.Start(time / steps, model.Initial);
        return steps;
    }

    /// <summary>
    /// Runs from t = 0 to <c>end</c>. The fields that are returned are the stepper's own, so the next run changes them.
    /// </summary>
    public ICellFields Run(double end, double? step = null)
    {
        Stepper.Advance(Start(end, step), wholeField: true);
        return Stepper;
    }

    /// <summary>
    /// Runs to <c>end</c>, and returns the relative error in the energy norm. The function <c>exact</c> gives the field
    /// components at a position and time, in the order of <c>Physics.Fields</c>.
    /// </summary>
    public double Error(double end, Func<Point, double, double[]> exact, double? step = null) =>
        new FieldQuadrature(Stepper.Discretization).Distance(Run(end, step), at =>
        {
            FieldValue[] parts =
                [.. model.Problem.Physics.Fields.Zip(exact(at, end), (component, value) => component.Write(value))];
            return parts.Aggregate((sum, part) => sum + part);
        });

    /// <summary>
    /// Runs from t = 0, and returns for each probe the scalar field (Ez in 3D) at the times 0, interval, …, count ×
    /// interval.
    /// </summary>
    public double[][] Traces(double interval, int count, double? step = null)
    {
        var sampler = new FieldSampler(Stepper.Discretization, model.ProbePlaces);
        var values = new FieldValue[sampler.Count];
        double[][] traces = [.. values.Select(_ => new double[count + 1])];
        Stepper.Watch(sampler.Cells);
        long steps = Start(interval, step);
        for (int sample = 0; sample <= count; sample++)
        {
            Stepper.Advance(sample == 0 ? 0 : steps);
            sampler.SampleShare(Stepper, values);
            for (int probe = 0; probe < traces.Length; probe++)
            {
                traces[probe][sample] = model.Problem.Physics.Fields[2].Read(values[probe]);
            }
        }

        return traces;
    }

    public void Dispose() => Stepper.Dispose();
}
