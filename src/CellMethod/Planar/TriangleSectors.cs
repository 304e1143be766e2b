using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The continuous scalars of a triangle, sorted by their behaviour under its rotations and mirrors. With θ = 2π corner
/// / 3: first <see cref="Symmetric"/> functions that are one even polynomial on every corner, then
/// <see cref="Antisymmetric"/> ones that are one odd polynomial, then <see cref="Pairs"/> pairs (cos θ even + sin θ
/// odd, sin θ even − cos θ odd). The curl couples no two sectors, which removes nearly three quarters of its work.
/// </summary>
internal sealed class TriangleSectors
{
    public TriangleSectors(MirrorBasis basis)
    {
        int m = basis.Size, even = basis.EvenCount;
        DenseMatrix trace = basis.Sample(Quadrature.OnDualEdge(basis.Shape, 0, basis.Modes));
        IEnumerable<double[]> traces = Enumerable.Range(0, trace.Rows).Select(row => trace.Row(row).ToArray());

        // Continuity across a dual edge asks nothing, odd = 0, and √3 even + odd = 0 of the three kinds.
        List<double[]> symmetric =
            [.. Orthonormal.Complement(even, []).Select(part => (double[])[.. part, .. new double[m - even]])];
        List<double[]> antisymmetric = [.. Orthonormal.Complement(m - even, traces.Select(row => row[even..]))
            .Select(part => (double[])[.. new double[even], .. part])];
        List<double[]> pairs = Orthonormal.Complement(
            m, traces.Select(row => row.Select((value, i) => i < even ? Math.Sqrt(3) * value : value).ToArray()));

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

    public CellSpace Space { get; }
}
