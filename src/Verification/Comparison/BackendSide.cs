using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.CellMethod.Stepping;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// One backend's half of a comparison. Vectors come and go in the numbering of the undivided mesh, and results arrive
/// on the first rank alone, where the other backend runs. Calls are collective.
/// </summary>
internal sealed class BackendSide(
    IDiscretization whole, Backend backend, Func<WaveSystem, IElement, CellPartition, IDiscretization> discretize)
{
    private readonly CellPartition partition = backend.Partition(whole.System.Mesh);

    public Backend Backend => backend;

    public List<Cost> Costs { get; } = [];

    public IDiscretization Divide(WaveSystem system) => discretize(system, whole.Element, partition);

    /// <summary>C, Cᵀ, the masses and their inverses, each applied to a fixed vector without pattern.</summary>
    public List<(string Name, double[] Result)> ApplyOperators() => Measure("operators", () =>
    {
        IDiscretization local = Divide(whole.System);
        using var operators = new AssembledOperators(local, backend);
        int[] scalars = WholeNumbers(local, FieldKind.Magnetic), vectors = WholeNumbers(local, FieldKind.Electric);
        double[] f = Sample(local, FieldKind.Magnetic), u = Sample(local, FieldKind.Electric);
        var (ofF, ofU) = whole.System.Mesh.Dimension == 3 ? ("magnetic", "electric") : ("scalar", "vector");
        return new List<(string, double[])>
        {
            ("curl", Gather(scalars, operators.ApplyCurl(FieldKind.Electric, u))),
            ("transposed curl", Gather(vectors, operators.ApplyCurl(FieldKind.Magnetic, f))),
            ($"{ofF} mass", Gather(scalars, operators.ApplyMass(FieldKind.Magnetic, f))),
            ($"{ofU} mass", Gather(vectors, operators.ApplyMass(FieldKind.Electric, u))),
            ($"inverse {ofF} mass", Gather(scalars, operators.ApplyInverseMass(FieldKind.Magnetic, f))),
            ($"inverse {ofU} mass", Gather(vectors, operators.ApplyInverseMass(FieldKind.Electric, u))),
        };
    });

    public EigenSolution<double> Search(WaveSystem closed, EigenRequest request) => Measure("eigenproblem", () =>
    {
        IDiscretization local = Divide(closed);
        return Gather(local, request.Form, Eigensolver.Solve(local, request, backend));
    });

    public EigenSolution<double> SolveAround(WaveSystem closed, EigenRequest request, double[] claimed) =>
        Measure("plain eigenproblem", () =>
        {
            IDiscretization local = Divide(closed);
            return Gather(local, request.Form, PlainSpectrum.Around(local, backend, request, claimed));
        });

    /// <summary>Steps from the given field, by the given step or else a safe one.</summary>
    public ShortRun Run(
        string stage, SteppingOptions options, Func<Point, FieldValue> initial, int steps, double? step) =>
        Measure(stage, () =>
        {
            using ITimeStepper stepper = TimeSteppers.Create(Divide(whole.System), backend, options);
            stepper.Start(step ??= stepper.SafeStep, initial);
            return Finish(stepper, step.Value, steps);
        });

    /// <summary>The stepper's leapfrog from fixed fields without pattern, with no source and no PML.</summary>
    public ShortRun RunFromNoise(int steps) => Measure("run", () =>
    {
        IDiscretization local = Divide(whole.System with { Layer = null });
        double[] u = Sample(local, FieldKind.Electric), f = Sample(local, FieldKind.Magnetic);
        using ITimeStepper stepper = TimeSteppers.Create(local, backend, new());
        stepper.Start(stepper.SafeStep, CellFields.FromUnknowns(local, backend.Communicator, u, f));
        return Finish(stepper, stepper.SafeStep, steps);
    });

    /// <summary>The same by <see cref="PlainLeapfrog"/>.</summary>
    public ShortRun RunPlainly(int steps, double step) => Measure("run", () =>
    {
        IDiscretization local = Divide(whole.System with { Layer = null });
        double[] u = Sample(local, FieldKind.Electric), f = Sample(local, FieldKind.Magnetic);
        double energy = PlainLeapfrog.Run(local, backend, step, steps, u, f);
        return Gather(step, energy, CellFields.FromUnknowns(local, backend.Communicator, u, f));
    });

    private double[] Sample(IDiscretization local, FieldKind field)
    {
        var (first, count, _) = local.Dofs(field).Range;
        return Array.ConvertAll(WholeNumbers(local, field)[first..(first + count)], number => Noise.At((ulong)number));
    }

    /// <summary>The undivided mesh's number of each unknown.</summary>
    private int[] WholeNumbers(IDiscretization local, FieldKind field)
    {
        IDofMap divided = local.Dofs(field),
            undivided = discretize(local.System, local.Element, whole.Partition).Dofs(field);
        int[] numbers = new int[divided.Range.Total], here = new int[local.Element.Space(field).Size],
            there = new int[here.Length];
        for (int cell = 0; cell < local.System.Mesh.CellCount; cell++)
        {
            divided.CellDofs(cell, here);
            undivided.CellDofs(cell, there);
            foreach (var (from, to) in here.Zip(there).Where(pair => pair.First >= 0))
            {
                numbers[from] = to;
            }
        }

        return numbers;
    }

    private ShortRun Finish(ITimeStepper stepper, double step, int steps)
    {
        stepper.Advance(steps, wholeField: true);
        return Gather(step, stepper.MeasureEnergy().Field, stepper);
    }

    private ShortRun Gather(double step, double energy, ICellFields fields) =>
        new(step, energy, CellFields.GatherToRoot(fields, backend.Communicator) is { } all
            ? CellFields.CopyOf(all) : null);

    private EigenSolution<double> Gather(IDiscretization local, FieldKind form, EigenSolution<double> solution)
    {
        int[] numbers = WholeNumbers(local, form);
        return solution with { Vectors = Array.ConvertAll(solution.Vectors, vector => Gather(numbers, vector)) };
    }

    private double[] Gather(int[] numbers, double[] part)
    {
        double[] gathered = backend.Communicator.GatherToRoot(part), ordered = new double[gathered.Length];
        for (int i = 0; i < gathered.Length; i++)
        {
            ordered[numbers[i]] = gathered[i];
        }

        return ordered;
    }

    private T Measure<T>(string stage, Func<T> work)
    {
        var (result, cost) = Cost.Of(stage, work);
        Costs.Add(cost with { Bytes = backend.Communicator.Max(cost.Bytes) });
        return result;
    }
}

/// <summary>The end of a run. The fields are on the first rank only.</summary>
internal sealed record ShortRun(double Step, double Energy, CellFields? Fields);
