using System.Globalization;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Formulas;

/// <summary>
/// Reads a formula by recursive descent. From weak to strong: comparison, + −, × ÷, sign, power. It is
/// not left to a library, because sources need the tree to be separated, and a C#-like language gets ^,
/// −x^2 and 1/2 wrong for this purpose.
/// </summary>
internal sealed class FormulaParser
{
    public const int LongestText = 10_000;
    public const int DeepestNesting = 100;

    private readonly string text;
    private readonly Variables allowed;
    private readonly Origin origin;
    private readonly Parameters? parameters;
    private int position;
    private int depth;

    private FormulaParser(string text, Variables allowed, Origin origin, Parameters? parameters) =>
        (this.text, this.allowed, this.origin, this.parameters) = (text, allowed, origin, parameters);

    private char Next => position < text.Length ? text[position] : '\0';

    public static bool IsInName(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    public static Formula Parse(string text, Variables allowed, Origin origin = default, Parameters? parameters = null)
    {
        if (text.Length > LongestText)
        {
            throw origin.Error($"a formula may have {LongestText} characters, but this one has {text.Length}.");
        }

        // The minus sign that comes with text copied from a paper.
        var parser = new FormulaParser(text.Replace('\u2212', '-'), allowed, origin, parameters);
        Formula formula = parser.Comparison();
        return parser.position == text.Length
            ? formula
            : throw parser.Unexpected("an operator, such as * for a product");
    }

    private Formula Comparison()
    {
        Formula left = Sum();
        foreach (var (sign, test) in FormulaWords.Comparisons)
        {
            if (Take(sign))
            {
                return Formula.Fold(new Formula.Binary(test, left, Sum()));
            }
        }

        return left;
    }

    private Formula Sum()
    {
        Formula sum = Product();
        while (Next is '+' or '-')
        {
            sum = text[position++] == '+' ? sum + Product() : sum - Product();
        }

        return sum;
    }

    private Formula Product()
    {
        Formula product = Signed();
        while (Next is '*' or '/')
        {
            product = text[position++] == '*' ? product * Signed() : product / Signed();
        }

        return product;
    }

    // Every recursion passes through here. It leaves the position after any blanks.
    private Formula Signed()
    {
        if (++depth > DeepestNesting)
        {
            throw Error($"it is nested more than {DeepestNesting} deep.");
        }

        Formula formula = Take("-") ? -Signed() : Take("+") ? Signed() : Power();
        depth--;
        return formula;
    }

    private Formula Power()
    {
        Formula atom = Atom();
        return Take("^") || Take("**") ? Formula.Fold(new Formula.Power(atom, Signed())) : atom;
    }

    private Formula Atom()
    {
        if (Take("("))
        {
            Formula inner = Comparison();
            return Take(")") ? inner : throw Unexpected("')'");
        }

        return char.IsAsciiDigit(Next) || Next == '.' ? Number()
            : char.IsLetter(Next) ? Word() : throw Unexpected("a number, a name or '('");
    }

    private Formula.Constant Number()
    {
        int start = position;
        Skip(letter => char.IsAsciiDigit(letter) || letter == '.');
        if (Next is 'e' or 'E')
        {
            position++;
            position += Next is '+' or '-' ? 1 : 0;
            Skip(char.IsAsciiDigit);
        }

        return double.TryParse(
            text[start..position], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? new(value)
            : throw Error($"{Names.Quote(text[start..position])} is not a finite number.");
    }

    private Formula Word()
    {
        int start = position;
        Skip(IsInName);
        string name = text[start..position];
        if (FormulaWords.Values.TryGetValue(name, out Formula? value))
        {
            return (value.Uses & ~allowed) != 0 ? throw Error($"this value cannot depend on {name}.")
                : value.Uses == Variables.Z && parameters?.Dimension == 2
                    ? throw Error("the mesh lies in the plane, so there is no z. Write it in x and y.")
                : value;
        }

        if (parameters?.Use(name) is { } number)
        {
            return new Formula.Constant(number);
        }

        if (!Take("("))
        {
            IEnumerable<string> known =
                FormulaWords.Values.Keys.Where(word => (FormulaWords.Values[word].Uses & ~allowed) == 0);
            throw Error(FormulaWords.Functions.Contains(name)
                ? $"{name} needs its argument in parentheses."
                : Names.Unknown("name", name, known.Concat(parameters?.Defined ?? [])));
        }

        return FormulaWords.Functions.Contains(name)
            ? Formula.Fold(Call(name))
            : throw Error(Names.Unknown("function", name, FormulaWords.Functions));
    }

    private Formula Call(string name)
    {
        List<Formula> arguments = [Comparison()];
        while (!Take(")"))
        {
            arguments.Add(Take(",") ? Comparison() : throw Unexpected("',' or ')'"));
        }

        return arguments switch
        {
            [var a] when FormulaWords.Unary.TryGetValue(name, out var unary) => new Formula.Unary(unary, a),
            [var a, var b] when FormulaWords.Binary.TryGetValue(name, out var binary) =>
                new Formula.Binary(binary, a, b),
            [var a, var b, var c] when name == FormulaWords.If => new Formula.Choice(a, b, c),
            _ when FormulaWords.Unary.ContainsKey(name) => throw Error($"{name} takes 1 argument."),
            _ => throw Error($"{name} takes {(name == FormulaWords.If ? 3 : 2)} arguments."),
        };
    }

    private bool Take(string sign)
    {
        Skip(char.IsWhiteSpace);
        bool found = text.AsSpan(position).StartsWith(sign);
        position += found ? sign.Length : 0;
        return found;
    }

    private void Skip(Func<char, bool> test)
    {
        while (position < text.Length && test(Next))
        {
            position++;
        }
    }

    private InputException Unexpected(string wanted) => Error(position < text.Length
        ? $"{Names.Quote(text[position..(position + 1)])} at character {position + 1} stands where {wanted} should be."
        : $"it ends where {wanted} should be.");

    private InputException Error(string cause) => origin.Error($"in the formula {Names.Quote(text)}: {cause}");
}
