using KiteVerify.CellMethod;
using KiteVerify.CellMethod.Spectral;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// One backend's half of a comparison. Vectors come and go in the numbering of the undivided mesh, and results arrive
/// on the first rank alone, where the other backend runs. Calls are collective.
/// </summary>
internal sealed class BackendSide(Discretization whole, Backend backend)
{
    private readonly CellPartition partition = backend.Partition(whole.System.Mesh);

    public List<Cost> Costs { get; } = [];

    /// <summary>C, Cᵀ, the masses and their inverses, each applied to a fixed vector without pattern.</summary>
    public List<(string Name, double[] Result)> ApplyOperators() => Measure("operators", () =>
    {
        Discretization local = Divide(whole.System);
        using var operators = new AssembledOperators(local, backend);
        int[] scalars = WholeNumbers(local, FieldKind.Scalar), vectors = WholeNumbers(local, FieldKind.Vector);
        double[] f = Sample(scalars, local.Dofs(FieldKind.Scalar).Range), u = Sample(vectors, local.Dofs(FieldKind.Vector).Range);
        return new List<(string, double[])>
        {
            ("curl", Gather(scalars, operators.ApplyCurl(FieldKind.Vector, u))),
            ("transposed curl", Gather(vectors, operators.ApplyCurl(FieldKind.Scalar, f))),
            ("scalar mass", Gather(scalars, operators.ApplyMass(FieldKind.Scalar, f))),
            ("vector mass", Gather(vectors, operators.ApplyMass(FieldKind.Vector, u))),
            ("inverse scalar mass", Gather(scalars, operators.ApplyInverseMass(FieldKind.Scalar, f))),
            ("inverse vector mass", Gather(vectors, operators.ApplyInverseMass(FieldKind.Vector, u))),
        };
    });

    public EigenSolution SolveEigen(WaveSystem closed, EigenRequest request) => Measure("eigenproblem", () =>
    {
        Discretization local = Divide(closed);
        EigenSolution solution = backend.SolveEigen(local, request);
        int[] numbers = WholeNumbers(local, request.Form);
        return solution with { Vectors = Array.ConvertAll(solution.Vectors, vector => Gather(numbers, vector)) };
    });

    /// <summary>Steps from the given field, by the given step or else a safe one.</summary>
    public ShortRun Run(SteppingOptions options, Func<Point, FieldValue> initial, int steps, double? step) =>
        Measure(options.Assembled ? "assembled run" : "run", () =>
        {
            using ITimeStepper stepper = TimeSteppers.Create(Divide(whole.System), backend, options);
            stepper.Start(step ??= stepper.SafeStep, initial);
            stepper.Advance(steps, wholeField: true);
            double energy = stepper.MeasureEnergy().Field;
            ICellFields? fields = CellFields.GatherToRoot(stepper, backend.Communicator);
            return new ShortRun(step.Value, energy, fields is null ? null : CellFields.CopyOf(fields));
        });

    private static double[] Sample(int[] numbers, IndexRange range) =>
        Array.ConvertAll(numbers[range.First..(range.First + range.Count)], i => Math.Sin(1 + (double)i * i));

    /// <summary>The undivided mesh's number of each unknown.</summary>
    private static int[] WholeNumbers(Discretization local, FieldKind field)
    {
        IDofMap divided = local.Dofs(field), undivided = new Discretization(local.System, local.Element).Dofs(field);
        int[] numbers = new int[divided.Range.Total], here = new int[local.Element.Space(field).Size], there = new int[here.Length];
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

    private Discretization Divide(WaveSystem system) => new(system, whole.Element, partition);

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
