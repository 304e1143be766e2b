using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// The 3D time-domain problems with exact solutions that <c>SolidClaims</c> runs. Each solution lists the components
/// Ex, Ey, Ez, Hx, Hy and Hz at a position and time.
/// </summary>
internal static class SolidSolutions
{
    /// <summary>
    /// Returns the (1, 1, 1) mode of the unit cube in a medium of uniform conductivity. One eighth of the cube is
    /// meshed, with magnetic walls (PMC) on the planes of symmetry.
    /// </summary>
    public static KnownSolution CubeMode(int order, double sigma)
    {
        var mode = new LossyMode(Math.PI * Math.Sqrt(3), sigma);
        Point electric = new(1, 2, -3);
        Point magnetic = -Math.PI / mode.Omega * new Point(1, 1, 1).Cross(electric);
        var problem = new Problem(MeshShapes.Box(0.5, 0.5, 0.5, 0.5))
        {
            Order = order,
            Materials = [new("default") { Sigma = sigma }],
            Boundaries = [new("right", "pmc"), new("back", "pmc"), new("top", "pmc")],
        };
        return new(problem, (at, t) =>
        {
            var (e, h) = mode.At(t, electric: 0.5, magnetic: 1);
            var (sx, cx) = double.SinCosPi(at.X);
            var (sy, cy) = double.SinCosPi(at.Y);
            var (sz, cz) = double.SinCosPi(at.Z);
            return
            [
                e * electric.X * cx * sy * sz, e * electric.Y * sx * cy * sz, e * electric.Z * sx * sy * cz,
                -h * magnetic.X * sx * cy * cz, -h * magnetic.Y * cx * sy * cz, -h * magnetic.Z * cx * cy * sz,
            ];
        });
    }

    /// <summary>
    /// Returns a plane wave that enters a row of cubes through a driven wall and leaves through an absorbing one.
    /// </summary>
    public static KnownSolution PlaneWave(int order)
    {
        const double Index = 1.5, Admittance = 1.25;
        static double Wave(double x, double t) => Math.Sin(3 * (t - Index * x));
        var inlet = new Dictionary<string, Excitation> { ["Hz"] = Excitation.Uniform(t => Admittance * Wave(0, t)) };
        var problem = new Problem(MeshShapes.Box(1, 0.5, 0.5, 0.5))
        {
            Order = order,
            Materials = [new("default") { Epsilon = Index * Admittance, Mu = Index / Admittance }],
            Boundaries =
            [
                new("bottom", "pmc"),
                new("top", "pmc"),
                new("right", "absorbing"),
                new("left", "driven") { Components = inlet },
            ],
        };
        return new(problem, (at, t) => [0, Wave(at.X, t), 0, 0, 0, Admittance * Wave(at.X, t)]);
    }

    /// <summary>
    /// Returns a manufactured solution A(t) E(x) and B(t) H(x). It is linear in x, or constant at order 0, so the
    /// spaces hold it exactly and all of the error is the time integrator's. It is driven by currents in the volume and
    /// on the top, by E on two walls, and by H on the others.
    /// </summary>
    public static KnownSolution Manufactured(int order)
    {
        double slope = order == 0 ? 0 : 0.2;
        Point E(Point at) => new Point(1, -2, 3) + slope * new Point(at.Y + at.X, 2 * at.Z, -at.X);
        Point H(Point at) => new Point(2, 1, -1) + slope * new Point(3 * at.Z, at.X - at.Y, at.Y);
        Point curlE = slope * new Point(-2, 1, -1), curlH = slope * new Point(1, 3, 1);
        static double A(double t) => Math.Sin(7 * t + 1);
        static double B(double t) => Math.Cos(5 * t);
        Dictionary<string, Excitation> Given(char field, Func<Point, double, Point> value) =>
            Enumerable.Range(0, 3).ToDictionary(
                axis => $"{field}{"xyz"[axis]}",
                axis => Excitation.General((x, y, z, t) => value(new(x, y, z), t)[axis]));
        var onWalls = Given('E', (at, t) => A(t) * E(at));
        var problem = new Problem(BrickGrid.Build(order == 0 ? new(0.5, 0.4, 0.3) : new(5, 4, 3), [1, 1, 1]))
        {
            Order = order,
            Boundaries =
            [
                new("default", "driven") { Components = Given('H', (at, t) => B(t) * H(at)) },
                new("left", "driven") { Components = onWalls },
                new("back", "driven") { Components = onWalls },
                new("top", "pmc"),
            ],
            Sources =
            [
                .. Given('J', (at, t) => B(t) * H(at).Cross(Point.Along(2)))
                    .Select(part => Current.OnCurve("top", part.Key, part.Value)),
                .. Given('J', (at, t) => B(t) * curlH - 7 * Math.Cos(7 * t + 1) * E(at))
                    .Concat(Given('M', (at, t) => 5 * Math.Sin(5 * t) * H(at) - A(t) * curlE))
                    .Select(part => Current.InRegion("default", part.Key, part.Value)),
            ],
        };
        return new(problem, (at, t) =>
        {
            Point e = A(t) * E(at);
            Point h = B(t) * H(at);
            return [e.X, e.Y, e.Z, h.X, h.Y, h.Z];
        });
    }
}
