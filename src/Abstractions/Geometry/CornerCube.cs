namespace KiteVerify.Abstractions.Geometry;

/// <summary>
/// The trilinear map of the unit cube onto a tetrahedron's corner. A vertex s of the cube goes to the mean of
/// the corner's vertex and of the neighbours whose coordinate is 1: ξ = s / (1 + s₁ + s₂ + s₃).
/// </summary>
internal static class CornerCube
{
    /// <summary>ξ and ∂ξ/∂s.</summary>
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

    /// <summary>The s of a point of the corner, by Newton's method.</summary>
    public static Point Invert(Point xi)
    {
        Point s = 2 * xi, change = new(1, 0);
        for (int iteration = 0; iteration < 20 && change.Length > 1e-9; iteration++)
        {
            var (position, jacobian) = Map(s);
            s += change = jacobian.Inverse() * (xi - position);
        }

        return s;
    }
}
