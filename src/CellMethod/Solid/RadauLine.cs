using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Solid;

/// <summary>
/// The two bases on [0, 1] whose tensor products make up <see cref="TetrahedronElement"/> of the order p. The electric
/// field has the Lagrange polynomials e_a on the Gauss–Radau nodes 0 = x₀ &lt; … &lt; x_p &lt; 1, and the magnetic
/// field has their mirror images h_b(x) = e_b(1 − x).
/// </summary>
internal sealed class RadauLine
{
    public RadauLine(int order)
    {
        (Nodes, Weights) = Quadrature.Radau(order + 1);
        var (x, w) = Quadrature.Gauss(Count);
        double Integral(Func<double, double> f) => x.Zip(w, (node, weight) => weight * f(node)).Sum();

        // Both matrices are symmetric, and are kept so to the last bit, since the conservation of energy depends on it.
        DenseMatrix Symmetric(Func<int, int, double> entry) =>
            DenseMatrix.Create(Count, Count, (a, b) => (entry(a, b) + entry(b, a)) / 2);
        Overlap = Symmetric((a, b) => Integral(at => Value(a, at) * Value(b, 1 - at)));
        Derivative = Symmetric((a, b) => Value(a, 0) * Value(b, 1) - Integral(at => Value(a, at) * Slope(b, 1 - at)));
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    public int Count => Nodes.Length;

    /// <summary>The matrix N_ab = ∫ e_a h_b.</summary>
    public DenseMatrix Overlap { get; }

    /// <summary>The matrix D_ab = ∫ e_a h_b′ + e_a(0) h_b(0).</summary>
    public DenseMatrix Derivative { get; }

    /// <summary>Returns e_a(x).</summary>
    public double Value(int a, double x) => Product(a, a, x);

    private double Slope(int a, double x) =>
        Enumerable.Range(0, Count).Where(b => b != a).Sum(b => Product(a, b, x) / (Nodes[a] - Nodes[b]));

    /// <summary>Returns Lagrange's product for e_a(x), without the factor of the node <c>skipped</c>.</summary>
    private double Product(int a, int skipped, double x)
    {
        double product = 1;
        for (int b = 0; b < Count; b++)
        {
            product *= b == a || b == skipped ? 1 : (x - Nodes[b]) / (Nodes[a] - Nodes[b]);
        }

        return product;
    }
}
