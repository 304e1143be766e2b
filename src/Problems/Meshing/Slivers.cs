namespace KiteVerify.Problems.Meshing;

/// <summary>A flat cell, and how many times shorter its stable step is than that of the median cell.</summary>
internal readonly record struct Sliver(int Cell, double Factor);

/// <summary>What flat tetrahedra cost, from order 2 on.</summary>
internal sealed class Slivers
{
    // Gmsh's optimizer leaves up to 3.5, at dihedral angles of 15°.
    private const double Flat = 4;

    /// <param name="mesh">Of tetrahedra.</param>
    /// <param name="speed">Of waves, by cell. Absent: the same in all.</param>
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

    /// <summary>The costliest first.</summary>
    public Sliver[] Cells { get; }

    /// <summary>The cell that sets the step, be it flat or small.</summary>
    public int Stiffest { get; }

    /// <summary>How many times shorter its step is than that of the median cell.</summary>
    public double StepFactor { get; }

    /// <summary>How many times longer the step of the other cells is, or that of the median if less.</summary>
    public double Cost { get; }

    /// <summary>A tensor counts with the geometric mean of its principal values.</summary>
    public static Slivers Of(WaveSystem system) => new(system.Mesh, cell =>
    {
        var (medium, at) = (system.Media[cell], system.Mesh.Centre(cell));
        return Math.Pow(medium.Permittivity.At(at).Determinant * medium.Permeability.At(at).Determinant, -1.0 / 6);
    });
}
