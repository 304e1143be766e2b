using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on runs that step their smallest cells implicitly, so that those cells do not
/// shorten the time step. The cases are an L-shaped cavity graded toward its corner, and a thin film. They go through
/// the library's entry point for runs, which chooses the step itself.
/// </summary>
internal static class SmallCellClaims
{
    private const double Thickness = 0.002;

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("small cells: steps of a graded L over the ungraded one's", AtMost(1.1), scope =>
            [new("12 levels", () => (double)Released(scope.Main, 12).Steps / Released(scope.Main, 0).Steps)]),
        new("small cells: energy drift on the graded L", AtMost(1e-12), scope =>
            [new("12 levels", () => Released(scope.Main, 12).EnergyDrift)]),
        new("small cells: the graded L rings at its lowest frequency", AtMost(2e-6), scope =>
            [new("12 levels", () => RingingError(scope.Main))]),

        // At the step τ of the ordinary cells, a Drude term or a conductivity is off by up to (ωτ)² / 4, or 3e-4.
        new("small cells: a thin metal or lossy film against Airy", AtMost(3e-4), scope =>
            from physics in scope.Few(1, [Physics.Hz, Physics.Ez])
            from metal in scope.Few(1, [true, false])
            let name = $"{physics.Name}, {(metal ? "Drude" : "sigma")}"
            select new Trial(name, () => FilmError(scope.Main, physics, metal))),
    ];

    /// <summary>Runs the L-shape, graded so many times, from a smooth initial field and without sources.</summary>
    private static Transient Released(Subject subject, int levels) => subject.Run(
        Cavity.LShape.With(3, levels).Problem with { Initial = [new("Hz", (x, y) => Math.Sin(x + 2 * y))] },
        new(2));

    /// <summary>
    /// Returns the relative error of the lowest frequency at which the graded L-shape rings. Without grading, that
    /// error is 5e-4.
    /// </summary>
    private static double RingingError(Subject subject)
    {
        Problem problem = Cavity.LShape.With(3, 12).Problem with
        {
            Sources = [Current.AtPoint(-0.3, 0.6, "Mz", Excitation.Uniform(Signals.GaussianPulse(0.2, 2)))],
            Probes = [new("probe", 0.7, 0.4)],
            RingDown = new(0.1, 0.25),
        };
        double exact = Math.Sqrt(LShapeSpectrum.Neumann.First(value => value > 0)) / Math.Tau;
        return Math.Abs(subject.Run(problem, new(60)).Readings.Resonances.Single().Frequency / exact - 1);
    }

    /// <summary>
    /// Compares the amplitude behind a film, divided by the amplitude without the film, with Airy's formula. The film
    /// is a 125th as thick as the other cells, and is either a Drude metal or a conductor.
    /// </summary>
    private static double FilmError(Subject subject, Physics physics, bool metal)
    {
        double[] frequencies = [0.3, 0.5, 0.7];
        Mesh grid = MeshShapes.Rectangle(4.25, 0.25, 0.25);
        int[] film = [.. Enumerable.Range(0, grid.CellCount).Where(cell => grid.Centre(cell).X is > 3 and < 3.25)];
        Point[] vertices = Array.ConvertAll(grid.Vertices, at => at.X > 3.1 ? at + new Point(Thickness - 0.25, 0) : at);
        Region region = new(1, "film", film);
        Mesh mesh = new(grid.Shape, vertices, grid.CellVertices) { Curves = grid.Curves, Regions = [region] };
        Problem empty = new(mesh)
        {
            Physics = physics,
            Boundaries = [Devices.Mirrors(physics), new("left", "absorbing"), new("right", "absorbing")],
            Initial = [new(physics.ScalarName, (x, _) => Math.Exp(-8 * (x - 1.5) * (x - 1.5)))],
            Probes = [new("behind", 3.5, 0.1)],
            Monitors = new(frequencies) { CorrectDispersion = true },
        };
        IReadOnlyList<Complex> Behind(Problem problem) =>
            subject.Run(problem, new(16)).Readings.Fourier("behind", physics.ScalarName);
        Material material = metal ? new("film") { Drude = [new(10, 0.2)] } : new("film") { Sigma = 500 };
        return Behind(empty with { Materials = [material] }).ZipExactly(Behind(empty), frequencies).Select(row =>
        {
            var (withFilm, withoutFilm, f) = row;
            double phase = Math.Tau * f * Thickness;
            Complex index = Complex.Sqrt(metal ? 1 - 100 / new Complex(f * f, 0.2 * f) : new(1, 500 / (Math.Tau * f)));
            Complex inverse = Complex.Cos(index * phase)
                - Complex.ImaginaryOne * (index + 1 / index) / 2 * Complex.Sin(index * phase);
            return (withFilm / withoutFilm - Complex.FromPolarCoordinates(1, -phase) / inverse).Magnitude;
        }).Worst();
    }
}
