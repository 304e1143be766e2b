namespace KiteVerify.Abstractions.Geometry;

/// <summary>
/// The geometry of a curved cell of a mesh: a polynomial map of the reference triangle or tetrahedron, given by its
/// values at the equispaced Lagrange nodes (i, j, k) / order.
/// </summary>
/// <param name="Order">The degree of the map.</param>
/// <param name="Nodes">
/// The images of the nodes. The index i = 0…order − j − k runs fastest, then j, then k. A triangle has only k = 0.
/// </param>
internal sealed record CurvedCell(int Order, Point[] Nodes)
{
    /// <summary>
    /// Interpolates a map of the reference cell, exactly if it has degree at most <paramref name="order"/>.
    /// </summary>
    public static CurvedCell Interpolate(int order, Func<Point, Point> map, int dimension = 2)
    {
        var nodes = new List<Point>();
        for (int k = 0; k <= (dimension == 3 ? order : 0); k++)
        {
            for (int j = 0; j <= order - k; j++)
            {
                for (int i = 0; i <= order - j - k; i++)
                {
                    nodes.Add(map(new((double)i / order, (double)j / order, (double)k / order)));
                }
            }
        }

        return new(order, [.. nodes]);
    }

    /// <summary>
    /// Returns the image of a point of the reference cell, and the Jacobian there. It sums the nodes times Silvester's
    /// shape functions, which are products of one factor for each barycentric coordinate.
    /// </summary>
    public MappedPoint Map(Point inCell)
    {
        Span<(double Value, double Slope)> a = stackalloc (double, double)[Order + 1];
        Span<(double Value, double Slope)> b = stackalloc (double, double)[Order + 1];
        Span<(double Value, double Slope)> c = stackalloc (double, double)[Order + 1];
        Span<(double Value, double Slope)> rest = stackalloc (double, double)[Order + 1];
        Factors(inCell.X, a);
        Factors(inCell.Y, b);
        Factors(inCell.Z, c);
        Factors(1 - inCell.X - inCell.Y - inCell.Z, rest);
        Point position = default, alongX = default, alongY = default, alongZ = default;
        bool solid = Nodes.Length > (Order + 1) * (Order + 2) / 2;
        for (int k = 0, node = 0; node < Nodes.Length; k++)
        {
            for (int j = 0; j <= Order - k; j++)
            {
                for (int i = 0; i <= Order - j - k; i++, node++)
                {
                    // Offsets from a vertex keep the Jacobian accurate far from the origin.
                    Point offset = Nodes[node] - Nodes[0], lifted = c[k].Value * offset;
                    var (value, slope) = rest[Order - i - j - k];
                    position += a[i].Value * b[j].Value * value * lifted;
                    alongX += (a[i].Slope * value - a[i].Value * slope) * b[j].Value * lifted;
                    alongY += (b[j].Slope * value - b[j].Value * slope) * a[i].Value * lifted;
                    alongZ += (c[k].Slope * value - c[k].Value * slope) * a[i].Value * b[j].Value * offset;
                }
            }
        }

        return new(Nodes[0] + position, Matrix3.FromColumns(alongX, alongY, solid ? alongZ : Point.Along(2)));
    }

    // Fills in Silvester's factors R_n(λ) = Π_{k<n} (order λ − k) / (k + 1) and their derivatives, for n = 0…order.
    private void Factors(double lambda, Span<(double Value, double Slope)> factors)
    {
        factors[0] = (1, 0);
        for (int n = 0; n < Order; n++)
        {
            double next = (Order * lambda - n) / (n + 1);
            factors[n + 1] = (factors[n].Value * next, factors[n].Slope * next + factors[n].Value * Order / (n + 1));
        }
    }
}
