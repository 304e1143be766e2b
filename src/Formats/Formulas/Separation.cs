using KiteVerify.Problems;

namespace KiteVerify.Formats.Formulas;

/// <summary>
/// Rewrites a formula as Σ shape(x) × signal(t) plus a remainder, so that the shapes are projected only once.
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

    private static bool IsPure(Formula formula) => !formula.Uses.HasFlag(Variables.T) || formula.Uses == Variables.T;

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

    // The angle sum formulas, for the sine or cosine of a(x) + b(t).
    private static Term[]? TravellingWave(Func<double, double> function, Formula phase)
    {
        Func<double, double> sin = FormulaWords.Unary["sin"], cos = FormulaWords.Unary["cos"];
        Formula[]? parts = function == sin
            || function == cos ? Terms(phase)?.Select(term => term.Shape * term.Signal).ToArray() : null;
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
