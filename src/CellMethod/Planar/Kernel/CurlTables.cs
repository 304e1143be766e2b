using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The curl matrix Ĉ of the standard triangle, reduced by the triangle's symmetries and packed for
/// <see cref="VectorKernel{T, TOrder}"/> and <see cref="ScalarKernel{T, TOrder}"/>.
/// </summary>
/// <remarks>
/// On each of the three corners (the parts of the cell at each vertex), the vector has the coefficients (e₁, e₂) for
/// each member (polynomial) of the <see cref="MirrorBasis"/>. For a member of parity π = ±1, the combination Q = e₁ − π
/// e₂ couples only to even scalars, and P = e₁ + π e₂ only to odd ones. They are summed over the corners, plainly and
/// weighted with cos θ and sin θ, where θ is 0°, 120° and 240° for the three corners. Each sum couples to one of the
/// <see cref="TriangleSectors"/>: ΣQ to the symmetric scalars, and ΣP to the antisymmetric ones, which together are
/// called singles. A pair of scalars (x, y) gets x = q·Q_cos + p·P_sin and y = q·Q_sin − p·P_cos, where q and p are its
/// coefficients. The coefficients are packed as the kernels read them: by group of outputs, then by input. A last group
/// is padded with zeros.
/// </remarks>
internal sealed class CurlTables
{
    /// <summary>The sine of a third of a turn, √3 / 2.</summary>
    public const double SinThird = 0.8660254037844386;

    // The kernels compute this many members, singles or pairs at a time.
    private const int MemberGroup = 3;
    private const int SingleGroup = 6;
    private const int PairGroup = 3;

    public CurlTables(StandardElement element)
    {
        var (curl, sectors, basis) = (element.Curl, element.Sectors!, element.Basis);
        int members = basis.Size, singles = sectors.Symmetric + sectors.Antisymmetric;

        // On corner 0, cos θ = 1 and sin θ = 0, so e₁ there shows q in a pair's first row and −p in its second.
        double[] Single(int s, int member) => [curl[s, member]];
        double[] Pair(int pair, int member) =>
            [curl[singles + 2 * pair, member], -curl[singles + 2 * pair + 1, member]];

        List<double> transposed = [], direct = [];
        for (int first = 0; first < members; first += MemberGroup)
        {
            Append(transposed, first, MemberGroup, members, singles, (member, s) => Single(s, member));
            Append(transposed, first, MemberGroup, members, sectors.Pairs, (member, pair) => Pair(pair, member));
            Append(transposed, first, MemberGroup, members, 1, (member, _) => [member < basis.EvenCount ? 1 : -1]);
        }

        foreach (var (start, end) in (ReadOnlySpan<(int, int)>)[(0, sectors.Symmetric), (sectors.Symmetric, singles)])
        {
            for (int first = start; first < end; first += SingleGroup)
            {
                Append(direct, first, SingleGroup, end, members, Single);
            }
        }

        for (int first = 0; first < sectors.Pairs; first += PairGroup)
        {
            Append(direct, first, PairGroup, sectors.Pairs, members, Pair);
        }

        (Transposed, Direct) = (new([.. transposed]), new([.. direct]));
        Modes =
            new([.. Enumerable.Range(0, 2 * basis.Modes).Select(i => (i % 2 == 0 ? basis.Alpha : basis.Beta)[i / 2])]);
        MinusSigma = new(Array.ConvertAll(basis.Sigma, sigma => -sigma));
    }

    /// <summary>The mirror basis' numbers (α_k, β_k) for each mode k of a trace.</summary>
    public PinnedArray<double> Modes { get; }

    /// <summary>The mirror basis' −σ_k for each mode k.</summary>
    public PinnedArray<double> MinusSigma { get; }

    /// <summary>
    /// The table for Ĉᵀ. Each group of members has its coefficients with the singles, those with the pairs, and then
    /// the members' parities.
    /// </summary>
    public PinnedArray<double> Transposed { get; }

    /// <summary>The table for Ĉ: the groups of symmetric scalars, of antisymmetric ones, and of pairs.</summary>
    public PinnedArray<double> Direct { get; }

    /// <summary>Appends the coefficients of one group of outputs, input by input.</summary>
    private static void Append(
        List<double> table, int first, int group, int outputs, int inputs, Func<int, int, double[]> entry)
    {
        for (int input = 0; input < inputs; input++)
        {
            for (int output = first; output < first + group; output++)
            {
                table.AddRange(output < outputs ? entry(output, input) : new double[entry(first, input).Length]);
            }
        }
    }
}
