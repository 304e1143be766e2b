using System.Globalization;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Formulas;

/// <summary>
/// Parses the text of a formula in a case file into a <c>Formula</c> tree, by recursive descent with one method for
/// each level of precedence. From weak to strong these are: comparison, + and −, × and ÷, sign, power. Parsing is not
/// left to a library, because a source's tree must be separated into factors in space and in time, and because a
/// C#-like language gets ^, −x^2 and 1/2 wrong for this purpose.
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

    private FormulaParser(string text, Variables allowed, Origin origin, Parameters? parameters)
    {
        this.text = text;
        this.allowed = allowed;
        this.origin = origin;
        this.parameters = parameters;
    }

    private char Next => position < text.Length ? text[position] : '\0';

    public static bool IsInName(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    /// <summary>Parses a whole formula, or throws an <c>InputException</c> that says what is wrong with it.</summary>
    /// <param name="allowed">The variables that the formula may use.</param>
    /// <param name="origin">The line or flag that gave the text, for messages.</param>
    /// <param name="parameters">The case's named numbers, which become constants in the tree.</param>
    public static Formula Parse(string text, Variables allowed, Origin origin = default, Parameters? parameters = null)
    {
        if (text.Length > LongestText)
        {
            throw origin.Error($"a formula may have {LongestText} characters, but this one has {text.Length}.");
        }

        // Text that is copied from a paper has the typographic minus sign, U+2212.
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
            bool isPlus = Next == '+';
            position++;
            sum = isPlus ? sum + Product() : sum - Product();
        }

        return sum;
    }

    private Formula Product()
    {
        Formula product = Signed();
        while (Next is '*' or '/')
        {
            bool isTimes = Next == '*';
            position++;
            product = isTimes ? product * Signed() : product / Signed();
        }

        return product;
    }

    /// <summary>
    /// Parses a power with any signs before it, and leaves the position after any blanks. Every recursion passes
    /// through here, so this is where the depth is limited.
    /// </summary>
    private Formula Signed()
    {
        depth++;
        if (depth > DeepestNesting)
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

    /// <summary>Parses a number, a name, a function call, or a formula in parentheses.</summary>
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

    /// <summary>Parses what starts with a name: a variable, a constant, a parameter or a function call.</summary>
    private Formula Word()
    {
        int start = position;
        Skip(IsInName);
        string name = text[start..position];
        if (FormulaWords.Values.TryGetValue(name, out Formula? value))
        {
            if ((value.Uses & ~allowed) != 0)
            {
                throw Error($"this value cannot depend on {name}.");
            }

            if (value.Uses == Variables.Z && parameters?.Dimension == 2)
            {
                throw Error("the mesh lies in the plane, so there is no z. Write it in x and y.");
            }

            return value;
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

    /// <summary>Parses the arguments of a function whose opening parenthesis has been read.</summary>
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

    /// <summary>Skips blanks, then consumes the given sign if it comes next, and returns whether it did.</summary>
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
