using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>A problem in natural units, stepped by a subject.</summary>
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
    /// Goes back to t = 0, with the largest step up to the given or the default one that divides a
    /// time. Returns their ratio.
    /// </summary>
    public long Start(double time, double? step = null)
    {
        long steps = (long)Math.Ceiling(time / (step ?? Stepper.SafeStep) - 1e-9);
        Stepper.Start(time / steps, model.Initial);
        return steps;
    }

    public ICellFields Run(double end, double? step = null)
    {
        Stepper.Advance(Start(end, step), wholeField: true);
        return Stepper;
    }

    /// <summary>
    /// The relative error of a run in the energy norm. The exact fields are in the order of the physics' names.
    /// </summary>
    public double Error(double end, Func<Point, double, double[]> exact, double? step = null) =>
        new FieldQuadrature(Stepper.Discretization).Distance(Run(end, step), at =>
        {
            FieldValue[] parts =
                [.. model.Problem.Physics.Fields.Zip(exact(at, end), (component, value) => component.Write(value))];
            return parts.Aggregate((sum, part) => sum + part);
        });

    /// <summary>The scalar field, in space Ez, by probe, at the times 0, interval, …, count × interval.</summary>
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
