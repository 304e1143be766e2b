using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// A time-domain test problem with its exact solution. <c>Fields</c> gives the field components at a position and time,
/// in the order of <c>Physics.FieldNames</c>.
/// </summary>
internal sealed record KnownSolution(Problem Problem, Func<Point, double, double[]> Fields)
{
    /// <summary>
    /// Returns the (1, 1) mode of the unit square within PEC or hard walls, in a medium of uniform conductivity.
    /// </summary>
    public static KnownSolution SquareMode(Mesh square, Physics physics, int order, double sigma = 0)
    {
        var mode = new LossyMode(Math.PI * Math.Sqrt(2), sigma);
        var problem = new Problem(square)
        {
            Order = order,
            Physics = physics,
            Materials = sigma == 0 ? [] : [new("default") { Sigma = sigma }],
        };
        return new(problem, (at, t) =>
        {
            var (e, h) = mode.At(t, electric: 0.5, magnetic: 1);
            var (sx, cx) = double.SinCosPi(at.X);
            var (sy, cy) = double.SinCosPi(at.Y);
            double k = Math.PI / mode.Omega;
            return physics == Physics.Hz ? [-e * k * cx * sy, e * k * sx * cy, h * cx * cy]
                : physics == Physics.Ez ? [h * k * sx * cy, -h * k * cx * sy, e * sx * sy]
                : [e * k * sx * cy, e * k * cx * sy, h * cx * cy];
        });
    }

    /// <summary>
    /// Returns the manufactured solution Hz = (1 + xy + x²) A(t) and E = (y², xy) B(t), with the currents and wall
    /// values that it needs. Order 2 holds these fields exactly, so all of the error is the time integrator's.
    /// </summary>
    public static KnownSolution Manufactured(Mesh mesh)
    {
        static double Shape(double x, double y) => 1 + x * y + x * x;
        static double A(double t) => Math.Sin(7 * t + 1);
        static double B(double t) => Math.Cos(5 * t);
        static double RateOfA(double t) => 7 * Math.Cos(7 * t + 1);
        static double RateOfB(double t) => -5 * Math.Sin(5 * t);
        var problem = new Problem(mesh)
        {
            Order = 2,
            Boundaries = [new("default", "driven") { Value = Excitation.Separable(Shape, A) }],
            Sources =
            [
                Current.InRegion("default", "Jx", Excitation.Separable((x, _) => x, A)),
                Current.InRegion("default", "Jx", Excitation.Separable((_, y) => -y * y, RateOfB)),
                Current.InRegion(
                    "default", "Jy", Excitation.General((x, y, t) => -(y + 2 * x) * A(t) - x * y * RateOfB(t))),
                Current.InRegion("default", "Mz", Excitation.General((x, y, t) => y * B(t) - Shape(x, y) * RateOfA(t))),
            ],
        };
        return new(problem, (at, t) => [at.Y * at.Y * B(t), at.X * at.Y * B(t), Shape(at.X, at.Y) * A(t)]);
    }

    /// <summary>Sets up a run that starts from the exact fields at t = 0.</summary>
    public Experiment Prepare(Subject subject) => new(subject, Problem with
    {
        Initial = [.. Problem.Physics.FieldNames.Select((name, index) =>
            new InitialField(name, (x, y, z) => Fields(new(x, y, z), 0)[index]))],
    });
}
