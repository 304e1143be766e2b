using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The curl template by symmetry sectors. For a member of the mirror basis with parity π = ±1, Q = e₁ −
/// π e₂ meets only even scalars and P = e₁ + π e₂ only odd ones. Their sums over the corners, plain and
/// weighted with cos θ and sin θ, meet one sector each: ΣQ the symmetric, ΣP the antisymmetric, and a
/// pair (x, y) gets x = q·Q_cos + p·P_sin, y = q·Q_sin − p·P_cos.
/// </summary>
/// <remarks>
/// Coefficients are packed as the kernels read them: by group of outputs, then input. A last group is
/// padded with zeros.
/// </remarks>
internal sealed class CurlTables
{
    public const double SinThird = 0.8660254037844386;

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

    /// <summary>(α_k, β_k) by mode.</summary>
    public PinnedArray<double> Modes { get; }

    public PinnedArray<double> MinusSigma { get; }

    /// <summary>For Ĉᵀ: by group of members, the singles, the pairs and the members' parities.</summary>
    public PinnedArray<double> Transposed { get; }

    /// <summary>For Ĉ: the groups of symmetric scalars, of antisymmetric ones, and of pairs.</summary>
    public PinnedArray<double> Direct { get; }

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
