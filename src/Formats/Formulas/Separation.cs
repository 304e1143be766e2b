using KiteVerify.Problems;

namespace KiteVerify.Formats.Formulas;

/// <summary>
/// Separates the variables in a source's formula: rewrites it as Σ shape(x) × signal(t), plus a remainder that does not
/// separate. Each shape is then projected onto the finite element space only once, into a load vector (a right-hand
/// side), and a time step merely scales that vector. The remainder must be projected in every step.
/// </summary>
internal static class Separation
{
    // Multiplying out doubles the terms with each factor, and each term costs a load vector.
    private const int MostTerms = 64;

    public static Excitation Split(Formula formula)
    {
        List<Term> terms = [];
        Formula? remainder = null;
        foreach (Formula summand in Summands(formula))
        {
            if (Terms(summand) is { } found)
            {
                terms.AddRange(found);
            }
            else
            {
                remainder = remainder is null ? summand : remainder + summand;
            }
        }

        IEnumerable<Excitation.Product> products =
            from term in terms
            group term.Shape by term.Signal into shapes
            let shape = shapes.Aggregate((a, b) => a + b)
            select new Excitation.Product(at => shape.At(at), shapes.Key.At);
        return new([.. products], remainder is null ? null : remainder.At);
    }

    /// <summary>Returns whether a formula is pure: a function of space alone or of time alone.</summary>
    private static bool IsPure(Formula formula) => !formula.Uses.HasFlag(Variables.T) || formula.Uses == Variables.T;

    /// <summary>Splits a sum into its summands, from left to right. A pure partial sum stays whole.</summary>
    private static Stack<Formula> Summands(Formula formula)
    {
        var summands = new Stack<Formula>();
        for (; formula is Formula.Sum sum && !IsPure(sum); formula = sum.Left)
        {
            summands.Push(sum.Right);
        }

        summands.Push(formula);
        return summands;
    }

    /// <summary>
    /// Multiplies a formula out into products shape × signal. Returns null if it does not separate, or has too many
    /// terms.
    /// </summary>
    private static Term[]? Terms(Formula formula) => formula switch
    {
        { Uses: Variables.T } => [new(Formula.One, formula)],
        _ when IsPure(formula) => [new(formula, Formula.One)],
        Formula.Sum(var left, var right) when Terms(left) is { } a && Terms(right) is { } b
            && a.Length + b.Length <= MostTerms => [.. a, .. b],
        Formula.Product(var left, var right) when Terms(left) is { } a && Terms(right) is { } b
            && a.Length * b.Length <= MostTerms =>
            [.. from first in a
                from second in b
                select new Term(first.Shape * second.Shape, first.Signal * second.Signal)],
        Formula.Quotient(var left, var right) when Terms(left) is { } a && Terms(right) is [var divisor] =>
            [.. a.Select(term => new Term(term.Shape / divisor.Shape, term.Signal / divisor.Signal))],
        Formula.Power(var single, Formula.Constant power) when double.IsInteger(power.Value)
            && Terms(single) is [var term] =>
            [new(new Formula.Power(term.Shape, power), new Formula.Power(term.Signal, power))],
        Formula.Choice({ Uses: Variables.T } when, var then, Formula.Constant { Value: 0 } zero)
            when Terms(then) is { } a =>
            [.. a.Select(term => term with { Signal = new Formula.Choice(when, term.Signal, zero) })],
        Formula.Unary(var function, var phase) => TravellingWave(function, phase),
        _ => null,
    };

    /// <summary>
    /// Separates the sine or cosine of a phase a(x) + b(t) by the angle sum formulas, sin(a + b) = sin a cos b + cos a
    /// sin b and cos(a + b) = cos a cos b − sin a sin b. Returns null for any other function or phase.
    /// </summary>
    private static Term[]? TravellingWave(Func<double, double> function, Formula phase)
    {
        Func<double, double> sin = FormulaWords.Unary["sin"], cos = FormulaWords.Unary["cos"];
        bool isSinusoid = function == sin || function == cos;
        Formula[]? parts = isSinusoid ? Terms(phase)?.Select(term => term.Shape * term.Signal).ToArray() : null;
        if (parts is null || !parts.All(IsPure))
        {
            return null;
        }

        Formula Total(bool timed) =>
            parts.Where(part => (part.Uses == Variables.T) == timed)
                .Aggregate((Formula)new Formula.Constant(0), (a, b) => a + b);
        Formula a = Total(timed: false), b = Total(timed: true);
        Formula.Unary sinA = new(sin, a), cosA = new(cos, a), sinB = new(sin, b), cosB = new(cos, b);
        return function == sin ? [new(sinA, cosB), new(cosA, sinB)] : [new(cosA, cosB), new(-sinA, sinB)];
    }

    private sealed record Term(Formula Shape, Formula Signal);
}
