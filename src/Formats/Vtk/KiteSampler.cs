using KiteVerify.CellMethod;

namespace KiteVerify.Formats.Vtk;

/// <summary>Fields at the same reference points of every kite. Each kite gives its own values, so jumps are kept.</summary>
internal sealed class KiteSampler(ICellFields fields, Point[] points)
{
    private readonly Mesh mesh = fields.Discretization.System.Mesh;
    private readonly SpaceTable vectorTable = new(fields.Discretization.Element.Vector, fields.Discretization.Element.Shape, points);
    private readonly SpaceTable scalarTable = new(fields.Discretization.Element.Scalar, fields.Discretization.Element.Shape, points);
    private readonly double[] vector = new double[fields.Discretization.Element.Vector.Size];
    private readonly double[] scalar = new double[fields.Discretization.Element.Scalar.Size];
    private int loaded = -1;

    public FieldValue Value(int cell, int corner, int point)
    {
        if (cell != loaded)
        {
            loaded = cell;
            fields.Read(FieldKind.Vector, cell, vector);
            fields.Read(FieldKind.Scalar, cell, scalar);
        }

        Point u = vectorTable.EvaluateVector(corner, point, vector, mesh.Map(new(cell, corner, points[point])).Jacobian);
        return new(u.X, u.Y, scalarTable.Evaluate(corner, point, scalar));
    }
}
