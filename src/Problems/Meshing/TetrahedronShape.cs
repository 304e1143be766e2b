namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Measures of the shape of a tetrahedron, computed from the gradients of its four barycentric coordinates. Each
/// gradient is normal to a face, and its length is 1 over the height above that face.
/// </summary>
/// <param name="frame">The three edges from one vertex, as columns.</param>
internal readonly struct TetrahedronShape(Matrix3 frame)
{
    private readonly Matrix3 gradients = frame.Inverse();
    private readonly Matrix3 edges = frame.Transposed();

    /// <summary>
    /// The value √Σ 1/h² over the four heights h. From polynomial order 2 on, the greatest stiffness of a mesh times
    /// its stable time step depends only on the order. It is 0.042 at order 3, within 7% from regular cells to those
    /// that are 80 times flatter.
    /// </summary>
    public double Stiffness =>
        Math.Sqrt(Square(Gradient(0)) + Square(gradients.X) + Square(gradients.Y) + Square(gradients.Z));

    /// <summary>The stiffness divided by that of a regular tetrahedron whose edges have the same mean square.</summary>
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

    /// <summary>The least and the greatest of the six angles between faces, in degrees.</summary>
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
                    least = Math.Min(least, angle);
                    greatest = Math.Max(greatest, angle);
                }
            }

            return (double.RadiansToDegrees(least), double.RadiansToDegrees(greatest));
        }
    }

    /// <summary>
    /// Returns the shape of a cell. A curved cell is taken as it is at its centre, where the nodes of the fields are
    /// closest.
    /// </summary>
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
