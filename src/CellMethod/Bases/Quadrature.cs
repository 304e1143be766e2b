using MathNet.Numerics.Integration;

namespace KiteVerify.CellMethod.Bases;

/// <summary>
/// A quadrature rule in the reference coordinates ξ of a corner, the part of a cell at one vertex. A corner is the
/// image of a square or a cube, so its rules are products of Gauss–Legendre rules. Its sides are the halves of the
/// cell's edges, or the thirds of its faces, that meet at the vertex ξ = 0.
/// </summary>
internal sealed record Quadrature(Point[] Points, double[] Weights)
{
    private static readonly Lock GaussCache = new();

    public int Count => Points.Length;

    /// <summary>
    /// Returns the rule with <c>count</c> points along each axis of a corner, exact to degree 2 count − dimension.
    /// </summary>
    public static Quadrature OnCorner(CellShape shape, int count)
    {
        if (shape.Dimension == 3)
        {
            return OnCube(count, side: -1);
        }

        var (nodes, weights) = Gauss(count);
        var rule = new Quadrature(new Point[count * count], new double[count * count]);
        for (int q = 0; q < rule.Count; q++)
        {
            double s = nodes[q % count], t = nodes[q / count];

            // The map is bilinear, so these differences are its derivatives.
            Point alongS = shape.FromUnitSquare(1, t) - shape.FromUnitSquare(0, t);
            Point alongT = shape.FromUnitSquare(s, 1) - shape.FromUnitSquare(s, 0);
            rule.Points[q] = shape.FromUnitSquare(s, t);
            rule.Weights[q] = weights[q % count] * weights[q / count] * alongS.CrossZ(alongT);
        }

        return rule;
    }

    /// <summary>
    /// Returns the rule along a side of a plane corner, from the vertex, exact to degree 2 count − 1.
    /// </summary>
    public static Quadrature OnSide(int side, int count) => OnSegment(default, CellShape.OnSide(side, 0.5), count);

    /// <summary>Returns the rule on a side of a corner of any shape. The weights are lengths or areas in ξ.</summary>
    public static Quadrature OnSide(CellShape shape, int side, int count) =>
        shape.Dimension == 3 ? OnCube(count, side) : OnSide(side, count);

    /// <summary>Returns the rule along a dual edge, which runs from the end of a side to the cell's centre.</summary>
    public static Quadrature OnDualEdge(CellShape shape, int side, int count) =>
        OnSegment(CellShape.OnSide(side, 0.5), shape.Centre, count);

    /// <summary>Returns the Gauss–Radau rule on [0, 1] whose first node is 0, exact to degree 2 count − 2.</summary>
    public static (double[] Nodes, double[] Weights) Radau(int count)
    {
        double[] nodes = new double[count], weights = new double[count];
        weights[0] = 1.0 / (count * count);
        for (int i = 1; i < count; i++)
        {
            // The nodes solve P_n + P_(n−1) = 0 for Legendre's polynomials P and n = count. Newton's method starts from
            // Chebyshev's node.
            double x = -Math.Cos(Math.Tau * i / (2 * count - 1));
            for (int iteration = 0; iteration < 10; iteration++)
            {
                var (upper, lower) = (Legendre(count, x), Legendre(count - 1, x));
                x -= (upper.Value + lower.Value) / (upper.Slope + lower.Slope);
            }

            nodes[i] = (1 + x) / 2;
            weights[i] = (1 - x) / 2 / Math.Pow(count * Legendre(count - 1, x).Value, 2);
        }

        return (nodes, weights);
    }

    /// <summary>
    /// Returns the rule on one side of a tetrahedron's corner, or on the whole corner if the side is −1.
    /// </summary>
    private static Quadrature OnCube(int count, int side)
    {
        var (nodes, weights) = Gauss(count);
        (double Node, double Weight)[] Along(int axis) => axis == side ? [(0, 1)] : [.. nodes.Zip(weights)];
        (MappedPoint At, double Weight)[] points =
        [
            .. from z in Along(2)
               from y in Along(1)
               from x in Along(0)
               select (CornerCube.Map(new(x.Node, y.Node, z.Node)), x.Weight * y.Weight * z.Weight),
        ];
        double Measure(Matrix3 jacobian) => side < 0 ? jacobian.Determinant : jacobian.Adjugate()[side, side];
        return new(
            Array.ConvertAll(points, point => point.At.Position),
            Array.ConvertAll(points, point => point.Weight * Measure(point.At.Jacobian)));
    }

    private static Quadrature OnSegment(Point from, Point to, int count)
    {
        var (nodes, weights) = Gauss(count);
        return new(Array.ConvertAll(nodes, node => from + node * (to - from)),
            Array.ConvertAll(weights, weight => weight * (to - from).Length));
    }

    /// <summary>
    /// Returns the Gauss–Legendre rule on [0, 1]. MathNet tabulates orders up to 20 to full precision but computes most
    /// others to 1e-10 only, so each node is polished by a step of Newton's method.
    /// </summary>
    public static (double[] Nodes, double[] Weights) Gauss(int count)
    {
        double[] nodes = [0];
        if (count > 1)
        {
            lock (GaussCache)
            {
                nodes = new GaussLegendreRule(-1, 1, count).Abscissas;
            }
        }

        double[] weights = new double[count];
        for (int i = 0; i < count; i++)
        {
            var (value, slope) = Legendre(count, nodes[i]);
            double x = nodes[i] - value / slope;
            slope = Legendre(count, x).Slope;
            weights[i] = 1 / ((1 - x * x) * slope * slope);
            nodes[i] = (1 + x) / 2;
        }

        return (nodes, weights);
    }

    /// <summary>
    /// Evaluates a Legendre polynomial of degree 1 or more and its derivative inside (−1, 1), by the three-term
    /// recurrence.
    /// </summary>
    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        double previous = 1, value = x;
        for (int n = 2; n <= degree; n++)
        {
            (previous, value) = (value, ((2 * n - 1) * x * value - (n - 1) * previous) / n);
        }

        return (value, degree * (x * value - previous) / (x * x - 1));
    }
}
