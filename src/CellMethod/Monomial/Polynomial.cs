namespace KiteVerify.CellMethod.Monomial;

/// <summary>
/// A polynomial in the reference coordinates ξ₁ and ξ₂, from which <see cref="MonomialElement"/> builds its shape
/// functions. The coefficients are integers, so that products and derivatives are exact.
/// </summary>
internal sealed class Polynomial(IEnumerable<Polynomial.Term> terms)
{
    public static Polynomial One { get; } = new([new(1, 0, 0)]);

    public IReadOnlyList<Term> Terms { get; } = [.. terms.Where(term => term.Coefficient != 0)];

    private int Degree => Terms.Select(term => term.R + term.S).DefaultIfEmpty().Max();

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        int width = a.Degree + b.Degree + 1;
        long[] product = new long[width * width];
        foreach (Term left in a.Terms)
        {
            foreach (Term right in b.Terms)
            {
                checked
                {
                    product[(left.R + right.R) * width + left.S + right.S] += left.Coefficient * right.Coefficient;
                }
            }
        }

        return new(product.Select((coefficient, index) => new Term(coefficient, index / width, index % width)));
    }

    public Polynomial Power(int exponent) => exponent == 0 ? One : this * Power(exponent - 1);

    /// <summary>Returns ∂/∂ξ₁ of the polynomial for axis 0, and ∂/∂ξ₂ for axis 1.</summary>
    public Polynomial Derivative(int axis) => new(Terms.Select(term => axis == 0
        ? new Term(term.Coefficient * term.R, term.R - 1, term.S)
        : new Term(term.Coefficient * term.S, term.R, term.S - 1)));

    /// <summary>One term of a polynomial: Coefficient × ξ₁^R ξ₂^S.</summary>
    internal readonly record struct Term(long Coefficient, int R, int S);
}
