namespace KiteVerify.CellMethod.Integrators;

/// <summary>
/// The coefficients of a time integrator: a symmetric splitting b₀ a₁ b₁ … a_s b_s of the step τ. The magnetic field f
/// advances by b₀ τ, then the electric field u by a₁ τ, then f by b₁ τ, and so on. The a and b are called shares, and
/// leapfrog has the shares ½, 1, ½.
/// </summary>
/// <remarks>
/// The scheme is explicit and symplectic, so it conserves a quadratic energy exactly. The time stepper takes the last b
/// of one step and the first of the next as one update.
/// </remarks>
internal sealed class SplittingScheme
{
    /// <summary>
    /// Makes a scheme from its leading shares. Those in the middle follow, since each field's add up to 1.
    /// </summary>
    private SplittingScheme(int order, double limit, double[] magneticHalf, double[] electricHalf)
        : this(order, Mirrored(magneticHalf, middle: magneticHalf.Length > electricHalf.Length),
            Mirrored(electricHalf, middle: magneticHalf.Length == electricHalf.Length), limit)
    {
    }

    private SplittingScheme(int order, double[] magnetic, double[] electric, double? limit = null)
    {
        Order = order;
        Magnetic = magnetic;
        Electric = electric;
        Limit = limit ?? FindLimit();
        Stages = [.. Electric.Select((a, i) => new Stage(
            a, Samples(FieldKind.Electric, i), i + 1 < Electric.Length ? Magnetic[i + 1] : 2 * Magnetic[^1],
            Samples(FieldKind.Magnetic, i)))];
    }

    /// <summary>
    /// The built-in schemes, of orders 2, 4 and 6. For a linear system it is enough to consider the oscillator y′ = x
    /// z, z′ = −x y, where x = ω τ. Order 2n asks only that the matrix of its step match sin x through x^(2n − 1) off
    /// the diagonal. That leaves b₀ free; it is chosen for a high stability limit at a small error.
    /// </summary>
    public static IReadOnlyList<SplittingScheme> All { get; } =
    [
        new(2, 2, [], []),
        new(4, 2.824492997908549, [0.3, -0.06510372324026177], [-0.21554418960040217]),
        new(6, 3.0829542904368545, [0.1, 0.3335317162318047, 0.4622034925174854],
            [0.2784702962637247, 0.2469410240830736]),
    ];

    public int Order { get; }

    /// <summary>The scheme is stable while ω τ stays below this, where ω is the highest angular frequency.</summary>
    public double Limit { get; }

    /// <summary>The shares b₀ … b_s of f.</summary>
    public double[] Magnetic { get; }

    /// <summary>The shares a₁ … a_s of u.</summary>
    public double[] Electric { get; }

    /// <summary>The passes over the mesh that make up one step. The last one includes the next step's b₀.</summary>
    public Stage[] Stages { get; }

    public bool IsLeapfrog => Electric.Length == 1;

    /// <summary>
    /// Makes the scheme of a user's own integrator, and refuses shares that are no symmetric splitting.
    /// </summary>
    public static SplittingScheme Of(IIntegrator integrator)
    {
        static bool IsSound(double[] shares) => Math.Abs(shares.Sum() - 1) < 1e-12
            && shares.Zip(shares.Reverse(), (a, b) => Math.Abs(a - b)).Max() < 1e-12;
        double[] magnetic = [.. integrator.MagneticShares], electric = [.. integrator.ElectricShares];
        if (magnetic.Length != electric.Length + 1)
        {
            throw new InputException("an integrator needs one more magnetic share than electric ones.");
        }

        if (!IsSound(magnetic) || !IsSound(electric))
        {
            throw new InputException(
                "an integrator needs shares of each field that add up to 1 and read the same backward.");
        }

        if (integrator.Order is < 2 or > 16 || integrator.Order % 2 != 0)
        {
            throw new InputException("an integrator needs an even order from 2 to 16.");
        }

        return new(integrator.Order, magnetic, electric);
    }

    public static SplittingScheme OfOrder(int order) => All.FirstOrDefault(scheme => scheme.Order == order)
        ?? throw new InputException(
            $"There is no time integrator of order {order}. "
            + $"Choose from {string.Join(", ", All.Select(scheme => scheme.Order))}.");

    /// <summary>
    /// Completes the leading shares to a palindrome that sums to 1, with one share in the middle if <c>middle</c> is
    /// true, and with two otherwise.
    /// </summary>
    private static double[] Mirrored(double[] leading, bool middle)
    {
        double rest = 1 - 2 * leading.Sum();
        double[] centre = middle ? [rest] : [rest / 2, rest / 2];
        return [.. leading, .. centre, .. leading.Reverse()];
    }

    /// <summary>
    /// Finds the stability limit by a search with ever shorter strides. A step of y′ = x z, z′ = −x y has the matrix [A
    /// B; C A] with A² − BC = 1, so it is stable until B or C changes sign.
    /// </summary>
    private double FindLimit()
    {
        bool IsStable(double x)
        {
            var (a, b, c, d) = (1.0, 0.0, -x * Magnetic[0], 1.0);
            for (int i = 0; i < Electric.Length; i++)
            {
                (a, b) = (a + x * Electric[i] * c, b + x * Electric[i] * d);
                (c, d) = (c - x * Magnetic[i + 1] * a, d - x * Magnetic[i + 1] * b);
            }

            return b > 0 && c < 0;
        }

        double limit = 0;
        for (double stride = 1e-3; stride > 1e-14; stride /= 2)
        {
            while (IsStable(limit + stride))
            {
                limit += stride;
            }
        }

        return limit;
    }

    /// <summary>Returns the times and weights with which one stage samples the sources in a field's equation.</summary>
    /// <remarks>
    /// A source taken at each stage's nominal time loses order at driven walls. So it is interpolated over the step, at
    /// Chebyshev–Lobatto nodes, and the interpolant's derivatives are stepped by the scheme itself, alternately with
    /// the two fields, as a solution's would be.
    /// </remarks>
    private TimeSample[] Samples(FieldKind equation, int stage)
    {
        if (equation == FieldKind.Magnetic && stage == Electric.Length - 1)
        {
            return [new(1, 1)];
        }

        if (IsLeapfrog)
        {
            return [new(0.5, 1)];
        }

        double[] nodes = [.. Enumerable.Range(0, Order + 1).Select(i => (1 - Math.Cos(Math.PI * i / Order)) / 2)];
        return [.. nodes.Select(node =>
            new TimeSample(node, StageValue(CardinalDerivatives(nodes, node), equation, stage)))];
    }

    /// <summary>
    /// Returns the value that a stage sees of a polynomial with the given derivatives at the start of the step. It
    /// advances the even and the odd derivatives in turn, in place.
    /// </summary>
    private double StageValue(double[] derivatives, FieldKind equation, int stage)
    {
        void Advance(int parity, double step)
        {
            for (int k = parity; k + 1 < derivatives.Length; k += 2)
            {
                derivatives[k] += step * derivatives[k + 1];
            }
        }

        // A source in the equation of u stands beside the curl of f, so it moves with f.
        int withMagnetic = equation == FieldKind.Electric ? 0 : 1;
        for (int i = 0; i <= stage; i++)
        {
            Advance(withMagnetic, Magnetic[i]);
            Advance(1 - withMagnetic, Electric[i]);
        }

        return derivatives[0];
    }

    /// <summary>
    /// Returns the derivatives at 0 of the Lagrange polynomial that is 1 at <c>node</c> and 0 at the other nodes. Its
    /// linear factors are multiplied in one by one, by Leibniz' rule.
    /// </summary>
    private static double[] CardinalDerivatives(double[] nodes, double node)
    {
        double[] derivatives = [1, .. new double[nodes.Length - 1]];
        foreach (double other in nodes.Where(other => other != node))
        {
            derivatives =
                [.. derivatives.Select(
                    (value, k) => ((k > 0 ? k * derivatives[k - 1] : 0) - other * value) / (node - other))];
        }

        return derivatives;
    }
}

/// <summary>
/// One pass over the mesh within a time step τ. It holds the shares of τ by which the two fields advance, and the times
/// at which each field's sources are sampled.
/// </summary>
internal sealed record Stage(
    double ElectricShare, TimeSample[] ElectricSamples, double MagneticShare, TimeSample[] MagneticSamples);

/// <summary>
/// One term of the source that a stage sees, Σ Weight × source(t_n + Offset τ), in the step from t_n.
/// </summary>
internal readonly record struct TimeSample(double Offset, double Weight);
