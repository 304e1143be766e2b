using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Splits a domain into the uniform medium through which a plane wave comes in, and the scatterer. The surrounding
/// medium is the one in the perfectly matched layer (PML) and at the absorbing walls. <see cref="IncidentWave"/> puts
/// its sources on the scatterer.
/// </summary>
/// <param name="Permittivity">The ε of the surrounding medium.</param>
/// <param name="Permeability">The μ of the surrounding medium.</param>
/// <param name="Cells">
/// The cells whose medium differs from the surrounding one, or may differ because it is a formula.
/// </param>
/// <param name="Walls">The directed edges of scattering bodies on which the scalar field vanishes.</param>
/// <param name="Conductors">
/// The directed edges of scattering bodies on which the tangential vector field vanishes, although that of the incident
/// wave does not.
/// </param>
internal sealed record Surroundings(
    double Permittivity, double Permeability, int[] Cells, int[] Walls, int[] Conductors)
{
    /// <summary>
    /// Finds the scatterer for a wave in this direction. It refuses a domain with no scatterer, and walls that the wave
    /// would meet but that cannot scatter it.
    /// </summary>
    public static Surroundings Of(WaveSystem system, Point direction, Origin origin)
    {
        Mesh mesh = system.Mesh;
        int corners = mesh.Shape.Corners;
        int[] edges = [.. Enumerable.Range(0, system.Walls.Length).Where(edge => system.Walls[edge] != Wall.None)];
        HashSet<int> inLayer =
            [.. Enumerable.Range(0, mesh.CellCount).Where(cell => system.Layer?.Depth(mesh.Centre(cell)) > 0)];
        int[] open =
            [.. inLayer.Union(
                edges.Where(edge => system.Walls[edge] == Wall.Absorbing).Select(edge => edge / corners))];
        Medium plain = MediumOf(open, system, origin);
        int[] walls = [.. edges.Where(edge => !inLayer.Contains(edge / corners) && !PassesBy(system, edge, direction))];
        HashSet<int> outer = [.. open.SelectMany(cell => mesh.CellVertices[(cell * corners)..((cell + 1) * corners)])];
        int[] unfit =
            Array.FindAll(walls, edge => system.Walls[edge].IsOpen || outer.Contains(mesh.CellVertices[edge]));
        if (unfit is [var first, ..])
        {
            throw origin.Error(
                $"the plane wave would meet the wall at {mesh.Vertices[mesh.CellVertices[first]]}, "
                + "which cannot scatter it. "
                + "Make an outer wall absorbing, keep bodies clear of the open boundary, and drive none of them.");
        }

        int[] cells =
            [.. Enumerable.Range(0, mesh.CellCount).Where(cell => system.Media[cell] != plain).Except(inLayer)];
        int[] Of(Wall wall) => Array.FindAll(walls, edge => system.Walls[edge] == wall);
        return cells.Length + walls.Length > 0
            ? new(plain.Permittivity.Constant.XX, plain.Permeability.Constant.ZZ, cells, Of(Wall.Magnetic),
                Of(Wall.Electric))
            : throw origin.Error(
                "the plane wave meets nothing that would scatter it. Give the scatterer's region a material.");
    }

    /// <summary>
    /// Returns the one isotropic, lossless medium of the cells at the open boundary, or throws if there is none.
    /// </summary>
    private static Medium MediumOf(int[] open, WaveSystem system, Origin origin)
    {
        Medium At(int cell) => Frozen(system.Media[cell], system.Mesh.Centre(cell));
        Medium first = open.Length > 0
            ? At(open[0])
            : throw origin.Error("a plane wave needs an open domain. Add a [pml], or absorbing walls.");
        var plain = new Medium(Matrix3.Isotropic(first.Permittivity.Constant.XX), first.Permeability);
        int odd = Array.FindIndex(open, cell => At(cell) != plain);
        if (odd >= 0)
        {
            throw origin.Error(
                "a plane wave needs one isotropic, lossless medium in the PML and at the absorbing boundaries, "
                + $"but there is another at {system.Mesh.Centre(open[odd])}. Keep the scatterer away from them.");
        }

        return plain;
    }

    /// <summary>Returns a medium with its formulas replaced by their values at one point.</summary>
    private static Medium Frozen(Medium medium, Point at) =>
        medium with
        {
            Permittivity = medium.Permittivity.At(at),
            Permeability = medium.Permeability.At(at),
            Conductivity = medium.Conductivity.At(at),
            MagneticConductivity = medium.MagneticConductivity.At(at),
        };

    /// <summary>
    /// Tells whether a wall leaves the wave alone. An absorbing wall does. So does a wall along the wave's direction on
    /// which the tangential vector field vanishes: the wave's vector is normal to that wall, which is a plane of
    /// symmetry.
    /// </summary>
    private static bool PassesBy(WaveSystem system, int edge, Point direction)
    {
        bool RunsAlongWave(double share)
        {
            Point tangent = OrientedCurve.TangentOn(system.Mesh, edge, share);
            return Math.Abs(tangent.CrossZ(direction)) < 1e-9 * tangent.Length;
        }

        return system.Walls[edge] == Wall.Electric
            ? RunsAlongWave(0.25) && RunsAlongWave(0.75)
            : system.Walls[edge] == Wall.Absorbing;
    }
}
