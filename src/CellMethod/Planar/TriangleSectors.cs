using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// An orthonormal basis of the standard element's continuous scalars on a triangle, sorted into three sectors by their
/// behaviour under its rotations and mirrors. The curl couples no two sectors, which removes nearly three quarters of
/// its work in the time-stepping kernel.
/// </summary>
/// <remarks>
/// A function is a polynomial on each of the triangle's three corners (its parts at each vertex), and "even" and "odd"
/// refer to the mirror in a corner's diagonal. Let θ = 2π × corner / 3. First come <see cref="Symmetric"/> functions
/// that are the same even polynomial on every corner. Then come <see cref="Antisymmetric"/> ones that are the same odd
/// polynomial. Last come <see cref="Pairs"/> pairs of the form (cos θ even + sin θ odd, sin θ even − cos θ odd).
/// </remarks>
internal sealed class TriangleSectors
{
    public TriangleSectors(MirrorBasis basis)
    {
        int m = basis.Size, even = basis.EvenCount;
        DenseMatrix trace = basis.Sample(Quadrature.OnDualEdge(basis.Shape, 0, basis.Modes));
        IEnumerable<double[]> traces = Enumerable.Range(0, trace.Rows).Select(row => trace.Row(row).ToArray());

        // Consider the trace on an edge between two corners. Continuity there asks nothing of the symmetric functions,
        // odd = 0 of the antisymmetric ones, and √3 even + odd = 0 of the pairs.
        List<double[]> symmetric =
            [.. Orthonormal.Complement(even, []).Select(part => (double[])[.. part, .. new double[m - even]])];
        List<double[]> antisymmetric = [.. Orthonormal.Complement(m - even, traces.Select(row => row[even..]))
            .Select(part => (double[])[.. new double[even], .. part])];
        List<double[]> pairs = Orthonormal.Complement(
            m, traces.Select(row => row.Select((value, i) => i < even ? Math.Sqrt(3) * value : value).ToArray()));

        // This copies one corner's polynomial to all three, with a factor that depends on θ for each parity.
        double[] Spread(double[] function, double norm, Func<double, double> onEven, Func<double, double> onOdd) =>
            [.. Enumerable.Range(0, 3 * m)
                .Select(j => function[j % m] / norm * (j % m < even ? onEven : onOdd)(2 * Math.PI / 3 * (j / m)))];

        List<double[]> rows =
            [.. symmetric.Concat(antisymmetric).Select(function => Spread(function, Math.Sqrt(3), _ => 1, _ => 1))];
        foreach (double[] function in pairs)
        {
            rows.Add(Spread(function, Math.Sqrt(1.5), Math.Cos, Math.Sin));
            rows.Add(Spread(function, Math.Sqrt(1.5), Math.Sin, theta => -Math.Cos(theta)));
        }

        (Symmetric, Antisymmetric, Pairs) = (symmetric.Count, antisymmetric.Count, pairs.Count);
        Space = new(basis, DenseMatrix.FromRows(3 * m, rows));
    }

    public int Symmetric { get; }

    public int Antisymmetric { get; }

    public int Pairs { get; }

    /// <summary>The space with the functions in this order.</summary>
    public CellSpace Space { get; }
}
