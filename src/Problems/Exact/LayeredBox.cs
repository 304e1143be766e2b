namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact eigenvalues λ = ω² of a rectangular cavity with two materials side by side along x, against which computed
/// ones are checked. The scalar field f solves −div(α grad f) = λ β f, where α and β are constant in each layer. Across
/// the interface f and α ∂f/∂x are continuous. The variables separate, which leaves one transcendental equation in λ
/// for each mode along y.
/// </summary>
internal sealed record LayeredBox(LayeredBox.Layer Left, LayeredBox.Layer Right, double Height, ScalarWall Walls)
{
    /// <summary>
    /// The cavity of the method's paper: the unit square with ε = 4 on x &lt; 1/2, for Hz within perfectly conducting
    /// walls.
    /// </summary>
    public static LayeredBox TwoMaterialCavity { get; } = new(new(0.5, 0.25, 1), new(0.5, 1, 1), 1, ScalarWall.Neumann);

    public double[] Lowest(int count) =>
        SeparableSpectrum.Lowest(count, (m, n) => Eigenvalue(m, BoxSpectrum.SquaredWavenumber(n, Walls, Height)));

    /// <summary>
    /// Returns the lowest eigenvalues of a three-dimensional box with perfectly conducting walls, which holds a
    /// dielectric on the left and vacuum on the right. Modes without Hx obey the planar equation of Hz, with a
    /// Dirichlet eigenvalue of the section across x. Modes without Ex obey that of Ez, with a nonzero Neumann one.
    /// </summary>
    public static double[] LowestInSpace(int count, Point size, double leftWidth, double leftEpsilon)
    {
        double[] Family(Layer left, ScalarWall ends, double[] across)
        {
            var layers = new LayeredBox(left, new(size.X - leftWidth, 1, 1), size.Y, ends);
            return SeparableSpectrum.Lowest(count, (m, n) => layers.Eigenvalue(m, across[n]));
        }

        double[] Section(ScalarWall walls) => BoxSpectrum.Lowest(count + 2, walls, size.Y, size.Z);
        return
        [
            .. Family(new(leftWidth, 1 / leftEpsilon, 1), ScalarWall.Neumann, Section(ScalarWall.Dirichlet))
                .Concat(Family(new(leftWidth, 1, leftEpsilon), ScalarWall.Dirichlet, Section(ScalarWall.Neumann)[1..]))
                .Order().Take(count),
        ];
    }

    /// <summary>
    /// Returns the eigenvalue of mode m along x, counted from 0, where <c>across</c> is the squared wavenumber along
    /// the interface. The sum of the two layers' admittances must vanish. It falls from +∞ to −∞ between its poles, so
    /// each gap holds exactly one root, which bisection finds. Where two poles coincide, so does the root.
    /// </summary>
    private double Eigenvalue(int m, double across)
    {
        if (m == 0 && across == 0)
        {
            return 0;
        }

        double[] poles = [0, .. Enumerable.Range(0, m + 1)
            .SelectMany(k => new[] { Pole(Left, k, across), Pole(Right, k, across) }).Order()];
        double low = poles[m], high = poles[m + 1];
        for (double middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2)
        {
            (low, high) = Admittance(Left, middle, across) + Admittance(Right, middle, across) > 0
                ? (middle, high)
                : (low, middle);
        }

        return high;
    }

    /// <summary>
    /// Returns pole k of a layer's admittance: an eigenvalue of that layer alone, with f = 0 on the interface.
    /// </summary>
    private double Pole(Layer layer, int k, double across) =>
        layer.Alpha / layer.Beta
            * (across + Math.Pow((k + (Walls == ScalarWall.Neumann ? 0.5 : 1)) * Math.PI / layer.Width, 2));

    /// <summary>
    /// Returns α f′/f at the interface, where f meets the layer's wall and f′ is its derivative away from that wall.
    /// </summary>
    private double Admittance(Layer layer, double eigenvalue, double across)
    {
        double squared = eigenvalue * layer.Beta / layer.Alpha - across, k = Math.Sqrt(Math.Abs(squared));
        double tangent = squared > 0 ? Math.Tan(k * layer.Width) : Math.Tanh(k * layer.Width);
        if (Walls == ScalarWall.Neumann)
        {
            return layer.Alpha * (-Math.Sign(squared) * k * tangent);
        }

        return layer.Alpha * (k == 0 ? 1 / layer.Width : k / tangent);
    }

    /// <summary>One of the two layers. For Hz, α = 1/ε and β = μ. For Ez, α = 1/μ and β = ε.</summary>
    internal readonly record struct Layer(double Width, double Alpha, double Beta)
    {
        public static Layer Fluid(double width, double density, double soundSpeed) =>
            new(width, 1 / density, 1 / (density * soundSpeed * soundSpeed));
    }
}
