using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The medium that a plane wave comes in through: the one in the PML and at the absorbing boundaries.
/// </summary>
/// <param name="Permittivity">Its ε.</param>
/// <param name="Permeability">Its μ.</param>
/// <param name="Cells">Those in which the medium differs from it, or may.</param>
/// <param name="Walls">The directed edges of the bodies on which the scalar vanishes.</param>
/// <param name="Conductors">Those on which the tangential vector does, and the wave's does not.</param>
internal sealed record Surroundings(
    double Permittivity, double Permeability, int[] Cells, int[] Walls, int[] Conductors)
{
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
        if (Array.FindAll(walls, edge =>
            system.Walls[edge].IsOpen || outer.Contains(mesh.CellVertices[edge])) is [var first, ..])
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

    private static Medium MediumOf(int[] open, WaveSystem system, Origin origin)
    {
        Medium At(int cell) => Frozen(system.Media[cell], system.Mesh.Centre(cell));
        Medium first = open.Length > 0
            ? At(open[0])
            : throw origin.Error("a plane wave needs an open domain. Add a [pml], or absorbing walls.");
        var plain = new Medium(Matrix3.Isotropic(first.Permittivity.Constant.XX), first.Permeability);
        return Array.FindIndex(open, cell => At(cell) != plain) is >= 0 and int odd
            ? throw origin.Error(
                "a plane wave needs one isotropic, lossless medium in the PML and at the absorbing boundaries, "
                    + $"but there is another at {system.Mesh.Centre(open[odd])}. Keep the scatterer away from them.")
            : plain;
    }

    private static Medium Frozen(Medium medium, Point at) =>
        medium with
        {
            Permittivity = medium.Permittivity.At(at),
            Permeability = medium.Permeability.At(at),
            Conductivity = medium.Conductivity.At(at),
            MagneticConductivity = medium.MagneticConductivity.At(at),
        };

    // The wave's vector is normal to its direction, so it meets u·t = 0 on a wall along that direction:
    // a plane of symmetry.
    private static bool PassesBy(WaveSystem system, int edge, Point direction) => system.Walls[edge] == Wall.Electric
        ? Array.TrueForAll([0.25, 0.75], share => OrientedCurve.TangentOn(system.Mesh, edge, share) is var tangent
            && Math.Abs(tangent.CrossZ(direction)) < 1e-9 * tangent.Length)
        : system.Walls[edge] == Wall.Absorbing;
}
