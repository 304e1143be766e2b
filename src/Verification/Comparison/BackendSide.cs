using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.CellMethod.Stepping;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// Does one backend's half of a <c>BackendComparison</c>, and records the time and memory of each stage. Vectors come
/// and go in the numbering of the undivided mesh. Results arrive on the first MPI rank alone, where the other backend
/// runs. Every MPI rank must make each call. Below, u is the electric field and f the magnetic field.
/// </summary>
internal sealed class BackendSide(
    IDiscretization whole, Backend backend, Func<WaveSystem, IElement, CellPartition, IDiscretization> discretize)
{
    private readonly CellPartition partition = backend.Partition(whole.System.Mesh);

    public Backend Backend => backend;

    public List<Cost> Costs { get; } = [];

    /// <summary>Discretizes a system on the cells that this rank owns.</summary>
    public IDiscretization Divide(WaveSystem system) => discretize(system, whole.Element, partition);

    /// <summary>
    /// Applies the curl C, its transpose, the masses and their inverses to fixed pseudo-random vectors.
    /// </summary>
    public List<(string Name, double[] Result)> ApplyOperators() => Measure("operators", () =>
    {
        IDiscretization local = Divide(whole.System);
        using var operators = new AssembledOperators(local, backend);
        int[] scalars = WholeNumbers(local, FieldKind.Magnetic), vectors = WholeNumbers(local, FieldKind.Electric);
        double[] f = NoiseOf(local, FieldKind.Magnetic), u = NoiseOf(local, FieldKind.Electric);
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

    /// <summary>Solves the eigenproblem with the program's usual search.</summary>
    public EigenSolution<double> Search(WaveSystem closed, EigenRequest request) => Measure("eigenproblem", () =>
    {
        IDiscretization local = Divide(closed);
        return Gather(local, request.Form, Eigensolver.Solve(local, request, backend));
    });

    /// <summary>Finds all eigenpairs in a window around the claimed eigenvalues, by <c>PlainSpectrum</c>.</summary>
    public EigenSolution<double> SolveAround(WaveSystem closed, EigenRequest request, double[] claimed) =>
        Measure("plain eigenproblem", () =>
        {
            IDiscretization local = Divide(closed);
            return Gather(local, request.Form, PlainSpectrum.Around(local, backend, request, claimed));
        });

    /// <summary>Runs from the given initial field, with the given time step or else the stepper's safe one.</summary>
    public ShortRun Run(
        string stage, SteppingOptions options, Func<Point, FieldValue> initial, int steps, double? step) =>
        Measure(stage, () =>
        {
            using ITimeStepper stepper = TimeSteppers.Create(Divide(whole.System), backend, options);
            double timeStep = step ?? stepper.SafeStep;
            stepper.Start(timeStep, initial);
            return Finish(stepper, timeStep, steps);
        });

    /// <summary>Runs the time stepper's leapfrog from fixed pseudo-random fields, with no source and no PML.</summary>
    public ShortRun RunFromNoise(int steps) => Measure("run", () =>
    {
        IDiscretization local = Divide(whole.System with { Layer = null });
        double[] u = NoiseOf(local, FieldKind.Electric), f = NoiseOf(local, FieldKind.Magnetic);
        using ITimeStepper stepper = TimeSteppers.Create(local, backend, new());
        stepper.Start(stepper.SafeStep, CellFields.FromUnknowns(local, backend.Communicator, u, f));
        return Finish(stepper, stepper.SafeStep, steps);
    });

    /// <summary>Makes the same run as <c>RunFromNoise</c>, but with <c>PlainLeapfrog</c>.</summary>
    public ShortRun RunPlainly(int steps, double step) => Measure("run", () =>
    {
        IDiscretization local = Divide(whole.System with { Layer = null });
        double[] u = NoiseOf(local, FieldKind.Electric), f = NoiseOf(local, FieldKind.Magnetic);
        double energy = PlainLeapfrog.Run(local, backend, step, steps, u, f);
        return Gather(step, energy, CellFields.FromUnknowns(local, backend.Communicator, u, f));
    });

    /// <summary>
    /// Returns this rank's part of a pseudo-random vector that does not depend on how the mesh is divided.
    /// </summary>
    private double[] NoiseOf(IDiscretization local, FieldKind field)
    {
        var (first, count, _) = local.Dofs(field).Range;
        return Array.ConvertAll(WholeNumbers(local, field)[first..(first + count)], number => Noise.At((ulong)number));
    }

    /// <summary>Returns, for each unknown of the divided mesh, its number on the undivided mesh.</summary>
    private int[] WholeNumbers(IDiscretization local, FieldKind field)
    {
        IDofMap divided = local.Dofs(field);
        IDofMap undivided = discretize(local.System, local.Element, whole.Partition).Dofs(field);
        int[] numbers = new int[divided.Range.Total];
        int[] here = new int[local.Element.Space(field).Size];
        int[] there = new int[here.Length];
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

    /// <summary>Collects the ranks' parts of a vector on the first rank, in the undivided mesh's numbering.</summary>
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

/// <summary>
/// The time step of a run, and its final energy and fields. The fields are null except on the first rank.
/// </summary>
internal sealed record ShortRun(double Step, double Energy, CellFields? Fields);
