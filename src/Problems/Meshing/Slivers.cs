namespace KiteVerify.Problems.Meshing;

/// <summary>
/// A flat tetrahedron, with the factor by which its stable time step is shorter than that of the median cell.
/// </summary>
internal readonly record struct Sliver(int Cell, double Factor);

/// <summary>
/// Finds the flat tetrahedra (slivers) of a mesh, and estimates how much they shorten the stable time step. A cell's
/// step is inversely proportional to its <see cref="TetrahedronShape.Stiffness"/> times its wave speed, from polynomial
/// order 2 on.
/// </summary>
internal sealed class Slivers
{
    // A cell of greater flatness is a sliver. Gmsh's optimizer leaves up to 3.5, at dihedral angles of 15°.
    private const double Flat = 4;

    /// <summary>Measures every cell.</summary>
    /// <param name="mesh">A mesh of tetrahedra.</param>
    /// <param name="speed">Gives the wave speed in a cell. If null, it is the same in all.</param>
    public Slivers(Mesh mesh, Func<int, double>? speed = null)
    {
        double[] stiffness = new double[mesh.CellCount];
        List<int> flat = [];
        double stiffestSound = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var shape = TetrahedronShape.Of(mesh, cell);
            stiffness[cell] = shape.Stiffness * (speed?.Invoke(cell) ?? 1);
            if (shape.Flatness > Flat)
            {
                flat.Add(cell);
            }
            else
            {
                stiffestSound = Math.Max(stiffestSound, stiffness[cell]);
            }
        }

        double typical = stiffness.Order().ElementAt(mesh.CellCount / 2);
        Cells = [.. flat.Select(cell => new Sliver(cell, stiffness[cell] / typical)).OrderByDescending(s => s.Factor)];
        Stiffest = stiffness.Index().MaxBy(cell => cell.Item).Index;
        StepFactor = stiffness[Stiffest] / typical;
        Cost = stiffness[Stiffest] / Math.Max(stiffestSound, typical);
    }

    /// <summary>The slivers, those with the shortest step first.</summary>
    public Sliver[] Cells { get; }

    /// <summary>The cell that sets the time step, whether it is flat or just small.</summary>
    public int Stiffest { get; }

    /// <summary>The factor by which the step of that cell is shorter than that of the median cell.</summary>
    public double StepFactor { get; }

    /// <summary>
    /// The factor by which the step would be longer without the slivers, but at most <see cref="StepFactor"/>.
    /// </summary>
    public double Cost { get; }

    /// <summary>
    /// Finds the slivers with the wave speeds of a system's media. A tensor counts with the geometric mean of its
    /// principal values.
    /// </summary>
    public static Slivers Of(WaveSystem system) => new(system.Mesh, cell =>
    {
        Medium medium = system.Media[cell];
        Point at = system.Mesh.Centre(cell);
        return Math.Pow(medium.Permittivity.At(at).Determinant * medium.Permeability.At(at).Determinant, -1.0 / 6);
    });
}
