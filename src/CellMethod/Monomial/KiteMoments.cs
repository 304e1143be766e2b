using System.Numerics;

namespace KiteVerify.CellMethod.Monomial;

/// <summary>
/// Integrates polynomials in closed form for <see cref="MonomialElement"/>, over the reference kite and its sides. The
/// kite is the third of the reference triangle with the vertices (0, 0), (½, 0), (⅓, ⅓) and (0, ½).
/// The moments ∫ ξ₁^r ξ₂^s are rational. They are kept as integers over one denominator, so that each integral is
/// rounded only after its terms have cancelled.
/// </summary>
internal sealed class KiteMoments
{
    private readonly BigInteger denominator;
    private readonly BigInteger[,] moments;

    /// <summary>Computes the moments up to a total degree.</summary>
    public KiteMoments(int degree)
    {
        BigInteger factorial = Enumerable.Range(1, degree + 2).Aggregate(BigInteger.One, (product, k) => product * k);
        denominator = BigInteger.Pow(6, degree + 1) * factorial * factorial;
        moments = new BigInteger[degree + 1, degree + 1];
        for (int r = 0; r <= degree; r++)
        {
            for (int s = 0; r + s <= degree; s++)
            {
                // ∫ ξ₁^r ξ₂^s = [B(r+1, s+1) / 2^(s+1) + B(s+1, r+1) / 2^(r+1)] / (r + s + 2).
                moments[r, s] = (IncompleteBeta(r + 1, s + 1) / (BigInteger.One << (s + 1))
                    + IncompleteBeta(s + 1, r + 1) / (BigInteger.One << (r + 1))) / (r + s + 2);
            }
        }
    }

    public double OverKite(Polynomial integrand) =>
        Round(integrand.Terms.Select(term => term.Coefficient * moments[term.R, term.S]));

    /// <summary>Returns the integral from 0 to ½ along ξ₁ at ξ₂ = 0 (side 0), or along ξ₂ at ξ₁ = 0 (side 1).</summary>
    public double OverSide(int side, Polynomial integrand) => Round(integrand.Terms
        .Where(term => (side == 0 ? term.S : term.R) == 0)
        .Select(term => term.Coefficient * (denominator >> (term.R + term.S + 1)) / (term.R + term.S + 1)));

    /// <summary>
    /// Returns the common denominator times the incomplete beta function B(a, b) = ∫₀^⅓ z^(a−1) (1 − z)^(b−1) dz, by
    /// the binomial theorem.
    /// </summary>
    private BigInteger IncompleteBeta(int a, int b)
    {
        BigInteger sum = 0, signedBinomial = 1;
        for (int k = 0; k < b; k++)
        {
            sum += signedBinomial * denominator / (BigInteger.Pow(3, a + k) * (a + k));
            signedBinomial = -signedBinomial * (b - 1 - k) / (k + 1);
        }

        return sum;
    }

    private double Round(IEnumerable<BigInteger> numerators) =>
        (double)numerators.Aggregate(BigInteger.Zero, BigInteger.Add) / (double)denominator;
}
