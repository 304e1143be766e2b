namespace KiteVerify.Problems.Meshing;

/// <summary>The shape of a tetrahedron, from the gradients of its four barycentric coordinates.</summary>
/// <param name="frame">Its edges from one vertex, as columns.</param>
internal readonly struct TetrahedronShape(Matrix3 frame)
{
    private readonly Matrix3 gradients = frame.Inverse();
    private readonly Matrix3 edges = frame.Transposed();

    /// <summary>
    /// √Σ 1/h² over the four heights. From order 2 on, the greatest of a mesh times its stable step is a constant
    /// of the order: 0.042 at order 3, within 7% from regular cells to those that are 80 times flatter.
    /// </summary>
    public double Stiffness =>
        Math.Sqrt(Square(Gradient(0)) + Square(gradients.X) + Square(gradients.Y) + Square(gradients.Z));

    /// <summary>The stiffness over that of a regular tetrahedron whose edges have the same mean square.</summary>
    public double Flatness => Stiffness / 6 * Math.Sqrt(
        Square(edges.X) + Square(edges.Y) + Square(edges.Z)
        + Square(edges.X - edges.Y) + Square(edges.Y - edges.Z) + Square(edges.Z - edges.X));

    /// <summary>Three times the inradius over the circumradius: 1 if it is regular, and 0 if it is flat.</summary>
    public double RadiusRatio
    {
        get
        {
            Point diameter = gradients.Transposed() * new Point(Square(edges.X), Square(edges.Y), Square(edges.Z));
            return 6 / diameter.Length
                / (Gradient(0).Length + gradients.X.Length + gradients.Y.Length + gradients.Z.Length);
        }
    }

    /// <summary>The extremes of the six angles between faces, in degrees.</summary>
    public (double Least, double Greatest) Dihedrals
    {
        get
        {
            double least = Math.PI, greatest = 0;
            for (int face = 1; face < 4; face++)
            {
                for (int other = 0; other < face; other++)
                {
                    Point a = Gradient(face), b = Gradient(other);
                    double angle = Math.Atan2(a.Cross(b).Length, -a.Dot(b));
                    (least, greatest) = (Math.Min(least, angle), Math.Max(greatest, angle));
                }
            }

            return (double.RadiansToDegrees(least), double.RadiansToDegrees(greatest));
        }
    }

    /// <summary>A curved cell is taken as it is at its centre, where the nodes of the fields are closest.</summary>
    public static TetrahedronShape Of(Mesh mesh, int cell) => new(mesh.Map(new(cell, 0, mesh.Shape.Centre)).Jacobian);

    private static double Square(Point vector) => vector.Dot(vector);

    private Point Gradient(int vertex) => vertex switch
    {
        1 => gradients.X,
        2 => gradients.Y,
        3 => gradients.Z,
        _ => -1 * (gradients.X + gradients.Y + gradients.Z),
    };
}
