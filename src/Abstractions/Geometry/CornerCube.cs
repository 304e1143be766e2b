namespace KiteVerify.Abstractions.Geometry;

/// <summary>
/// The trilinear map of the unit cube onto a corner of the reference tetrahedron, which is the hexahedral part of the
/// cell at one vertex. The element on tetrahedra is defined on this cube. In the corner's coordinates ξ, a vertex s of
/// the cube goes to ξ = s / (1 + s₁ + s₂ + s₃): the mean of the corner's vertex and of those neighbouring vertices
/// whose coordinate in s is 1.
/// </summary>
internal static class CornerCube
{
    /// <summary>Returns the image ξ of a point s of the cube, and the Jacobian ∂ξ/∂s.</summary>
    public static MappedPoint Map(Point s)
    {
        static double Along(double a, double b) => 0.5 - (a + b) / 6 + a * b / 12;
        static double Across(double own, double third) => own * (third - 2) / 12;
        var jacobian = new Matrix3(
            new(Along(s.Y, s.Z), Across(s.X, s.Z), Across(s.X, s.Y)),
            new(Across(s.Y, s.Z), Along(s.X, s.Z), Across(s.Y, s.X)),
            new(Across(s.Z, s.Y), Across(s.Z, s.X), Along(s.X, s.Y)));
        return new(new(s.X * jacobian.XX, s.Y * jacobian.YY, s.Z * jacobian.ZZ), jacobian);
    }

    /// <summary>Returns the point s of the cube that maps to ξ, found by Newton's method.</summary>
    public static Point Invert(Point xi)
    {
        Point s = 2 * xi, change = new(1, 0);
        for (int iteration = 0; iteration < 20 && change.Length > 1e-9; iteration++)
        {
            var (position, jacobian) = Map(s);
            change = jacobian.Inverse() * (xi - position);
            s += change;
        }

        return s;
    }
}
