namespace KiteVerify.Problems.Meshing;

/// <summary>A flat cell, and how many times shorter its stable step is than that of the median cell.</summary>
internal readonly record struct Sliver(int Cell, double Factor);

/// <summary>What flat tetrahedra cost, from order 2 on and in one material.</summary>
internal sealed class Slivers
{
    // Sound meshes stay below 2.5, and dihedral angles of 10° give about 4.
    private const double Flat = 4;

    public Slivers(Mesh mesh)
    {
        double[] stiffness = new double[mesh.CellCount];
        List<int> flat = [];
        double stiffestSound = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var shape = TetrahedronShape.Of(mesh, cell);
            stiffness[cell] = shape.Stiffness;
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

    /// <summary>How many times longer the step would be without the slivers. Small cells and the median bound it.</summary>
    public double Cost { get; }
}
