using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// The 3D test cavities of <c>kite verify</c>, each with its exact eigenvalues λ = ω². Their walls are perfect electric
/// conductors (PEC), except where a plane of symmetry is a perfect magnetic conductor (PMC).
/// </summary>
internal static class SolidCavities
{
    private const double PiSquared = Math.PI * Math.PI;

    private static readonly Point BoxSize = new(1, 0.8, 0.6);

    public static Cavity Box => new("box", new(TwoBricks()), count => PrismSpectrum.OfBox(count, BoxSize));

    /// <summary>The box with ε = 4 on x &lt; 1/2.</summary>
    public static Cavity TwoMaterials => new(
        "box of two materials",
        new(TwoBricks()) { Materials = [new("left") { Epsilon = 4 }] },
        count => LayeredBox.LowestInSpace(count, BoxSize, 0.5, 4));

    public static Cavity ThickL =>
        new("thick L", new(MeshShapes.Box(2, 2, 1, 1).Part(at => at.X < 1 || at.Y < 1)), PrismSpectrum.OfThickL);

    public static Cavity Sphere => new("sphere", new(SolidMeshes.Ball()), SphereSpectrum.Lowest);

    public static Cavity Pillbox =>
        new("pillbox", new(SolidMeshes.Cylinder(1, sixths: 6)), count => PrismSpectrum.OfCylinder(count, 1));

    /// <summary>An eighth of the sphere. Only its lowest mode is known to be a mode of the whole sphere.</summary>
    public static Cavity SphereSector =>
        Sector("an eighth of the sphere", SolidMeshes.Octant(), SphereSpectrum.Lowest(1));

    /// <summary>
    /// A sixth of the pillbox (a closed cylinder). Only its lowest mode is known to be a mode of the whole.
    /// </summary>
    public static Cavity PillboxSector =>
        Sector("a sixth of the pillbox", SolidMeshes.Cylinder(1, sixths: 1), PrismSpectrum.OfCylinder(1, 1));

    /// <summary>
    /// The one cell 0 &lt; z &lt; y &lt; x &lt; 1, whose mirror images fill space. A wave vector π(l, m, n) with
    /// 0 ≤ l ≤ m ≤ n has two modes, less one for each equality.
    /// </summary>
    public static Cavity Tetrahedron => new(
        "tetrahedron",
        new(MeshShapes.Box(1, 1, 1, 1).Part(at => at.Z < at.Y && at.Y < at.X)),
        count =>
        [
            .. (from n in Enumerable.Range(0, count + 2)
                from m in Enumerable.Range(0, n + 1)
                from l in Enumerable.Range(0, m + 1)
                from mode in new[] { 0, l, m, n }.Distinct().Skip(2)
                select PiSquared * (l * l + m * m + n * n)).Order().Take(count),
        ]);

    /// <summary>
    /// Returns a row of cubes along 0 &lt; x &lt; 1, between two PEC and two PMC sides. Its lowest mode is half a
    /// wavelength of a plane wave, with λ = π².
    /// </summary>
    public static Cavity Line(int cubes) => new(
        "line of cubes",
        new(MeshShapes.Box(1, 1.0 / cubes, 1.0 / cubes, 1.0 / cubes))
        {
            Boundaries = [new("front", "pmc"), new("back", "pmc")],
        },
        _ => [PiSquared]);

    private static Cavity Sector(string name, Mesh mesh, double[] lowest) =>
        new(name, new(mesh) { Boundaries = [new("cuts", "pmc")] }, _ => lowest);

    private static Mesh TwoBricks() => Cavity.Halved(BrickGrid.Build(BoxSize, [2, 1, 1]));
}
