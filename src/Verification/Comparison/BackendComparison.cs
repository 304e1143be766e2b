using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// Solves one problem on two backends and checks that their operators, spectra and short runs agree. This is the work
/// of <c>kite compare</c>. The candidate backend runs on all MPI ranks. The reference backend runs on the first rank
/// alone, which is where the checks and eigenvalues end up. Every MPI rank must make each call.
/// </summary>
internal sealed class BackendComparison
{
    public const int Steps = 200;

    private readonly Model model;

    /// <param name="discretize">Replaces the usual way to discretize a system, if it is given.</param>
    public BackendComparison(
        Model model, Backend reference, Backend candidate,
        Func<WaveSystem, IElement, CellPartition, IDiscretization>? discretize = null)
    {
        this.model = model;
        model.RequireNoPhases("`kite compare` works in real numbers");
        discretize ??= (system, element, partition) => new Discretization(system, element, partition);
        Whole = discretize(model.System, model.Element, CellPartition.Whole(model.Mesh));
        Reference = candidate.Communicator.Rank == 0 ? new(Whole, reference, discretize) : null;
        Candidate = new(Whole, candidate, discretize);
    }

    /// <summary>The discretization of the undivided mesh.</summary>
    public IDiscretization Whole { get; }

    /// <summary>The reference backend's half of the work. It is null on all ranks but the first.</summary>
    public BackendSide? Reference { get; }

    public BackendSide Candidate { get; }

    public List<CheckResult> Checks { get; } = [];

    public (double[] Reference, double[] Candidate) Eigenvalues { get; private set; } = ([], []);

    /// <summary>Checks that the curl, the masses and their inverses give the same products on both backends.</summary>
    public void CompareOperators()
    {
        var actual = Candidate.ApplyOperators();
        foreach (var (expected, found) in (Reference?.ApplyOperators() ?? []).Zip(actual))
        {
            Checks.Add(CheckResult.AtMost(
                $"operator: {expected.Name}", Errors.Relative(found.Result, expected.Result), 1e-12));
        }
    }

    /// <summary>
    /// Checks eigenvalues and eigenspaces. If the candidate has a "plain" eigensolver of its own, which works on the
    /// assembled matrices, the program's usual search on each backend is compared with that. Otherwise the candidate's
    /// search is compared with the reference's result.
    /// </summary>
    /// <param name="plain">Whether to use the candidate's plain eigensolver, if it has one.</param>
    public void CompareSpectra(EigenRequest request, bool plain = true)
    {
        WaveSystem closed = model.Closed();

        // On tetrahedra the assembled product is too dense to factor, and modes are given by their magnetic field.
        request = model.Problem.IsSolid ? request with { Form = FieldKind.Magnetic } : request;
        plain = plain && !model.Problem.IsSolid && Candidate.Backend.CreatePlainEigensolver() is not null;
        EigenSolution<double> searched = Candidate.Search(closed, request);
        EigenSolution<double>? window = (plain ? Candidate : Reference)?.SolveAround(closed, request, searched.Values);
        if (Reference is null || window is null)
        {
            return;
        }

        double[] expected = PlainSpectrum.Select(window.Values, request);
        EigenSolution<double> other = plain ? Reference.Search(closed, request) : searched;
        Eigenvalues = plain ? (other.Values, expected) : (expected, other.Values);
        using IOperator matrix = Reference.Backend.CreateMatrix(Reference.Divide(closed).AssembleMass(request.Form));
        var mass = new MassProduct<double>(matrix, Reference.Backend.Communicator);

        // High contrast costs the assembled product digits. That spoils vectors at once, and values to second order.
        double angle = Math.Clamp(30 * window.Residuals.Append(0).Worst(), 1e-6, 1e-3);
        Check("", other);
        if (plain)
        {
            Check("condensed ", searched);
        }

        void Check(string route, EigenSolution<double> actual)
        {
            double error = Errors.OfSpectrum(actual.Values, expected);
            Checks.Add(CheckResult.AtMost($"{route}eigenvalues", error, Math.Max(1e-9, angle * angle)));
            if (actual.Values.Length > 0)
            {
                double sine = LargestSine(mass, actual, window);
                Checks.Add(CheckResult.AtMost($"{route}eigenspaces: sine of the angle", sine, angle));
            }
        }
    }

    /// <summary>
    /// Checks short runs. First the reference's time stepper is compared with <c>PlainLeapfrog</c> on the candidate's
    /// matrices, without sources. Then the reference runs the case with its sources. That run is compared with the same
    /// stepper on the candidate's assembled matrices and, if there are several ranks, on the divided mesh.
    /// </summary>
    public void CompareRuns(SteppingOptions options)
    {
        // Only the first rank knows the reference's step. Taking the maximum passes it to the others.
        ShortRun? sourceFree = Reference?.RunFromNoise(Steps);
        double sourceFreeStep = Candidate.Backend.Communicator.Max(sourceFree?.Step ?? 0);
        Compare("run", Candidate.RunPlainly(Steps, sourceFreeStep), sourceFree);

        Func<Point, FieldValue> initial = Ripple(model.Mesh);
        SteppingOptions kernel = options with { Assembled = false };
        ShortRun? expected = Reference?.Run("assembled run", kernel, initial, Steps, step: null);
        double step = Candidate.Backend.Communicator.Max(expected?.Step ?? 0);
        Compare("assembled run",
            Candidate.Run("assembled run", options with { Assembled = true }, initial, Steps, step), expected);
        if (Candidate.Backend.Communicator.Size > 1)
        {
            Compare("divided run", Candidate.Run("divided run", kernel, initial, Steps, step), expected);
        }
    }

    /// <summary>
    /// Returns a smooth initial magnetic field without symmetry. It reaches every cell, which a case's own initial
    /// field need not do.
    /// </summary>
    private static Func<Point, FieldValue> Ripple(Mesh mesh)
    {
        var (min, max) = mesh.BoundingBox();
        double Share(Point at, int axis) => (at[axis] - min[axis]) / (max[axis] - min[axis]);
        double Wave(Point at, int axis) =>
            Math.Sin(1 + 5 * Share(at, axis) + 3 * Share(at, (axis + 1) % mesh.Dimension));
        return at => mesh.Dimension == 2
            ? new(0, 0, Wave(at, 0))
            : new(default, new Point(Wave(at, 1), Wave(at, 2), Wave(at, 0)));
    }

    /// <summary>
    /// Returns the largest sine of the angle between a computed eigenvector and the expected eigenspace at its
    /// eigenvalue, in the inner product of the mass matrix.
    /// </summary>
    private static double LargestSine(
        MassProduct<double> mass, EigenSolution<double> actual, EigenSolution<double> expected) =>
        actual.Values.ZipExactly(actual.Vectors, (value, vector) =>
        {
            var space = new List<double[]>();
            foreach (var (other, member) in expected.Values.Zip(expected.Vectors))
            {
                if (Math.Abs(other - value) <= PlainSpectrum.Cluster * value)
                {
                    double[] copy = [.. member];
                    mass.Orthonormalize(copy, space);
                    space.Add(copy);
                }
            }

            return mass.Orthonormalize([.. vector], space) / mass.Norm(vector);
        }).Worst();

    private void Compare(string name, ShortRun run, ShortRun? expected)
    {
        if (expected is not null)
        {
            double distance = new FieldQuadrature(Whole).Distance(run.Fields!, expected.Fields!);
            Checks.Add(CheckResult.AtMost($"{name}: fields", distance, 1e-10));
            Checks.Add(CheckResult.AtMost($"{name}: energy", Errors.Relative([run.Energy], [expected.Energy]), 1e-10));
        }
    }
}
