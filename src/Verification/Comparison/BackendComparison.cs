using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// Puts one problem to two backends. The candidate runs on all ranks and the reference on the first alone,
/// which is where the checks and eigenvalues end up. Calls are collective.
/// </summary>
internal sealed class BackendComparison
{
    public const int Steps = 200;

    private readonly Model model;

    /// <param name="discretize">Takes the place of the usual discretization.</param>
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

    public IDiscretization Whole { get; }

    public BackendSide? Reference { get; }

    public BackendSide Candidate { get; }

    public List<CheckResult> Checks { get; } = [];

    public (double[] Reference, double[] Candidate) Eigenvalues { get; private set; } = ([], []);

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
    /// Holds each side's search against the candidate's plain route, or else the candidate against the
    /// reference.
    /// </summary>
    /// <param name="plain">False spares the candidate its plain route.</param>
    public void CompareSpectra(EigenRequest request, bool plain = true)
    {
        WaveSystem closed = model.Closed();

        // On tetrahedra the assembled product is too dense to factor, and modes come as f.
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
    /// The reference's stepper against plain leapfrog on the candidate's matrices. Then the case as it is, sources and
    /// all, against the same stepper on those matrices and, if there are several ranks, on the divided mesh.
    /// </summary>
    public void CompareRuns(SteppingOptions options)
    {
        ShortRun? free = Reference?.RunFromNoise(Steps);
        Compare("run", Candidate.RunPlainly(Steps, Candidate.Backend.Communicator.Max(free?.Step ?? 0)), free);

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

    /// <summary>A smooth field f without symmetry that reaches every cell, which a case's own start need not.</summary>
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

    /// <summary>Of the angles between each vector and the expected eigenspace at its eigenvalue.</summary>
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
