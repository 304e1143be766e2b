namespace KiteVerify.CellMethod.Integrators;

/// <summary>
/// A symmetric splitting b₀ a₁ b₁ … a_s b_s, where b τ are steps of f and a τ steps of u. It is explicit and
/// symplectic, so it conserves a quadratic energy exactly. The last b of one step and the first of the
/// next are taken as one.
/// </summary>
internal sealed class SplittingScheme
{
    private SplittingScheme(int order, double limit, double[] magneticHalf, double[] electricHalf)
        : this(order, Mirrored(magneticHalf, middle: magneticHalf.Length > electricHalf.Length),
            Mirrored(electricHalf, middle: magneticHalf.Length == electricHalf.Length), limit)
    {
    }

    private SplittingScheme(int order, double[] magnetic, double[] electric, double? limit = null)
    {
        (Order, Magnetic, Electric) = (order, magnetic, electric);
        Limit = limit ?? FindLimit();
        Stages = [.. Electric.Select((a, i) => new Stage(
            a, Samples(FieldKind.Electric, i), i + 1 < Electric.Length ? Magnetic[i + 1] : 2 * Magnetic[^1],
            Samples(FieldKind.Magnetic, i)))];
    }

    /// <summary>
    /// The schemes by order. For a linear system, order 2n asks only that the step of y′ = x z, z′ = −x y match sin x
    /// through x^(2n − 1) off the diagonal. That leaves b₀ free; it is chosen for a high limit at a small error.
    /// </summary>
    public static IReadOnlyList<SplittingScheme> All { get; } =
    [
        new(2, 2, [], []),
        new(4, 2.824492997908549, [0.3, -0.06510372324026177], [-0.21554418960040217]),
        new(6, 3.0829542904368545, [0.1, 0.3335317162318047, 0.4622034925174854],
            [0.2784702962637247, 0.2469410240830736]),
    ];

    public int Order { get; }

    /// <summary>Stable for ω τ below this.</summary>
    public double Limit { get; }

    public double[] Magnetic { get; }

    public double[] Electric { get; }

    public Stage[] Stages { get; }

    public bool IsLeapfrog => Electric.Length == 1;

    /// <summary>Refuses shares that are no symmetric splitting.</summary>
    public static SplittingScheme Of(IIntegrator integrator)
    {
        static bool IsSound(double[] shares) => Math.Abs(shares.Sum() - 1) < 1e-12
            && shares.Zip(shares.Reverse(), (a, b) => Math.Abs(a - b)).Max() < 1e-12;
        double[] magnetic = [.. integrator.MagneticShares], electric = [.. integrator.ElectricShares];
        string? fault = magnetic.Length != electric.Length + 1 ? "one more magnetic share than electric ones"
            : !IsSound(magnetic) || !IsSound(electric)
            ? "shares of each field that add up to 1 and read the same backward"
            : integrator.Order is < 2 or > 16 || integrator.Order % 2 != 0 ? "an even order from 2 to 16"
            : null;
        return fault is null
            ? new(integrator.Order, magnetic, electric)
            : throw new InputException($"an integrator needs {fault}.");
    }

    public static SplittingScheme OfOrder(int order) => All.FirstOrDefault(scheme => scheme.Order == order)
        ?? throw new InputException(
            $"There is no time integrator of order {order}. "
            + $"Choose from {string.Join(", ", All.Select(scheme => scheme.Order))}.");

    // Completes the leading coefficients to a palindrome that sums to 1.
    private static double[] Mirrored(double[] leading, bool middle)
    {
        double rest = 1 - 2 * leading.Sum();
        double[] centre = middle ? [rest] : [rest / 2, rest / 2];
        return [.. leading, .. centre, .. leading.Reverse()];
    }

    // A step of y′ = x z, z′ = −x y has the matrix [A B; C A] with A² − BC = 1, so it is stable until B or C
    // changes sign.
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

    // A source taken at each stage's nominal time loses order at driven walls. So it is interpolated
    // over the step, and the interpolant's derivatives are stepped by the scheme itself, alternately
    // with the two fields, as a solution's would be.
    private TimeSample[] Samples(FieldKind equation, int stage)
    {
        if (equation == FieldKind.Magnetic && stage == Electric.Length - 1)
        {
            return [new(1, 1)];
        }

        double[] nodes = [.. Enumerable.Range(0, Order + 1).Select(i => (1 - Math.Cos(Math.PI * i / Order)) / 2)];
        return IsLeapfrog ? [new(0.5, 1)] : [.. nodes.Select(node =>
            new TimeSample(node, StageValue(CardinalDerivatives(nodes, node), equation, stage)))];
    }

    private double StageValue(double[] derivatives, FieldKind equation, int stage)
    {
        void Advance(int parity, double step)
        {
            for (int k = parity; k + 1 < derivatives.Length; k += 2)
            {
                derivatives[k] += step * derivatives[k + 1];
            }
        }

        // A source of u's equation stands beside Cᵀ f, so it moves with f.
        int withMagnetic = equation == FieldKind.Electric ? 0 : 1;
        for (int i = 0; i <= stage; i++)
        {
            Advance(withMagnetic, Magnetic[i]);
            Advance(1 - withMagnetic, Electric[i]);
        }

        return derivatives[0];
    }

    // The derivatives at 0 of the polynomial that is 1 at one node and 0 at the others, by Leibniz' rule.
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
/// One sweep of a step: the shares of τ that each field advances by, and when its sources are sampled.
/// </summary>
internal sealed record Stage(
    double ElectricShare, TimeSample[] ElectricSamples, double MagneticShare, TimeSample[] MagneticSamples);

/// <summary>A stage sees Σ Weight × source(t_n + Offset τ).</summary>
internal readonly record struct TimeSample(double Offset, double Weight);
