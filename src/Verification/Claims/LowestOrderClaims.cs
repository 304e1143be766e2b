using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> at polynomial order 0. On triangles the method must then be Tonti's cell method,
/// whose curl C is an incidence matrix, as in the two-triangle example of the method's paper. On rectangles it must be
/// Yee's finite-difference scheme.
/// </summary>
internal static class LowestOrderClaims
{
    private const int Columns = 7;
    private const int Rows = 5;
    private const double Dx = 0.2;
    private const double Dy = 0.19;

    // The paper's figure has the vertices v₁ to v₄ and the unknowns u₁ to u₁₀. Each unknown is the line integral of the
    // vector field along half an edge, given here by the edge's ends and by whether it is the first half.
    private static readonly Point[] Vertices = [new(0, 0), new(0.5, 0), new(0, 0.5), new(0.5, 0.5)];
    private static readonly (int From, int To, bool First)[] HalfEdges =
    [
        (0, 1, true), (0, 3, true), (0, 2, true), (0, 1, false), (1, 3, true),
        (0, 2, false), (2, 3, true), (0, 3, false), (1, 3, false), (2, 3, false),
    ];

    private static readonly double[][] Incidence =
        [[1, -1, 0, 1, 1, 0, 0, -1, 1, 0], [0, 1, -1, 0, 0, -1, -1, 1, 0, -1]];

    public static Claim TwoTriangles { get; } =
        On(CellShape.Triangle, "the paper's two-triangle example", AtMost(1e-13), TwoTriangleError);

    public static Claim YeeSpectrum { get; } =
        On(CellShape.Parallelogram, "rectangles at order 0 have Yee's spectrum", AtMost(1e-13), subject =>
            Errors.OfSpectrum(
                subject.Lowest(Box(subject), Columns * Rows), new YeeGrid(Columns, Rows, Dx, Dy).Spectrum()));

    public static Claim YeeSteps { get; } =
        On(CellShape.Parallelogram, "rectangles at order 0 take Yee's steps", AtMost(1e-12), YeeStepError);

    public static IReadOnlyList<Claim> All { get; } = [TwoTriangles, YeeSpectrum, YeeSteps];

    /// <summary>
    /// Returns a claim about the elements of one cell shape whose scalar field is continuous in each cell.
    /// </summary>
    private static Claim On(CellShape shape, string name, Bound bound, Func<Subject, double> measure) =>
        new(name, bound, scope =>
            from subject in scope.Subjects()
            where subject.Variant.Shape == shape && subject.Variant.CellField == FieldKind.Magnetic
            select new Trial($"{subject}", () => measure(subject)));

    private static IDiscretization Box(Subject subject) =>
        subject.Discretize(WaveSystem.Uniform(subject.Rectangle(Columns * Dx, Rows * Dy, Dx), Wall.Electric), 0);

    private static double YeeStepError(Subject subject)
    {
        const int Steps = 200;
        var yee = new YeeGrid(Columns, Rows, Dx, Dy);
        var random = new Random(1);
        for (int cell = 0; cell < Columns * Rows; cell++)
        {
            yee.Hz[cell % Columns, cell / Columns] = random.NextSigned();
        }

        using ITimeStepper stepper = subject.Stepper(Box(subject));
        stepper.Start(stepper.SafeStep, yee.At);
        stepper.Advance(Steps, wholeField: true);
        yee.Advance(Steps, stepper.SafeStep);
        return new FieldQuadrature(stepper.Discretization).Distance(stepper, yee.At);
    }

    /// <summary>
    /// Compares each column of C with the incidence matrix times the ten line integrals of that column's basis
    /// function, which works in any basis. A wrong number of unknowns adds to the error.
    /// </summary>
    private static double TwoTriangleError(Subject subject)
    {
        var mesh = new Mesh(CellShape.Triangle, Vertices, [0, 1, 3, 0, 3, 2]);
        IDiscretization free = subject.Discretize(WaveSystem.Uniform(mesh, Wall.Magnetic), 0);
        IDiscretization withinPec = subject.Discretize(WaveSystem.Uniform(mesh, Wall.Electric), 0);
        var locator = new PointLocator(mesh);
        var sampler = new FieldSampler(
            free,
            [.. HalfEdges.Select(half => locator.Locate(Middle(half))), locator.Locate(mesh.Centre(0)),
             locator.Locate(mesh.Centre(1))]);
        using IOperator curl = subject.Backend.CreateMatrix(free.AssembleCurl());
        double ColumnError(int column)
        {
            double[] u = OperatorProducts.UnitVector(HalfEdges.Length, column);
            var values = new FieldValue[sampler.Count];
            sampler.SampleShare(CellFields.FromUnknowns(free, subject.Backend.Communicator, u, [1, 1]), values);
            double[] integrals =
                [.. HalfEdges.Zip(
                    values, (half, value) => 0.5 * (Vertices[half.To] - Vertices[half.From]).Dot(value.Electric))];
            return Errors.Relative(
                curl.Times(u),
                [.. Incidence.Zip(values[^2..], (row, value) => value.Scalar * VectorMath.Dot(row, integrals))]);
        }

        return new Dimensions(2, 10).Mismatch(free) + new Dimensions(2, 2).Mismatch(withinPec)
            + Enumerable.Range(0, HalfEdges.Length).Select(ColumnError).Worst();
    }

    private static Point Middle((int From, int To, bool First) half) =>
        Vertices[half.From] + (half.First ? 0.25 : 0.75) * (Vertices[half.To] - Vertices[half.From]);
}
