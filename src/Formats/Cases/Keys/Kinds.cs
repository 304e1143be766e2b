using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// The kinds (types) of the plain values in a case file, from which its keys are declared. A kind pairs a description
/// for messages with a conversion, which returns null for a value of another kind. Wherever a real number may stand, so
/// may a formula without variables, such as "2*pi".
/// </summary>
internal static class Kinds
{
    public static Kind<double> Number { get; } = Real("a finite number", _ => true);

    public static Kind<double> Positive { get; } = Real("a positive number", value => value > 0);

    public static Kind<double> NotNegative { get; } = Real("a number that is not negative", value => value >= 0);

    public static Kind<bool> Flag { get; } = new("true or false", (_, value) => value.Data as bool?);

    public static Kind<string> Text { get; } =
        new("text in quotes",
            (_, value) => value.Data is string { Length: > 0 } text && !text.Contains('\0') ? text : null);

    /// <summary>The name or number of a region, curve or surface of the mesh, read as text.</summary>
    public static Kind<string> Group { get; } =
        new("a name in quotes or a number", (_, value) => value.Data is long ? value.ToToml() : value.Data as string);

    public static Kind<Point> Position { get; } = Pair("[x, y]", Number);

    /// <summary>A position with as many coordinates as the mesh has.</summary>
    public static Kind<Point> Place { get; } =
        new("[x, y], or [x, y, z] in 3D", (name, value) => ReadPlace(name, value));

    public static Kind<Formula> InSpace { get; } =
        new("a number or a formula in x, y and z", (_, value) => Formula(value, Variables.Space));

    public static Kind<Formula> InSpaceAndTime { get; } =
        new("a number or a formula in x, y, z and t", (_, value) => Formula(value, Variables.All));

    /// <summary>A property of a material, which may vary in space.</summary>
    public static Kind<MaterialValue> Property { get; } = new(InSpace.Description, (_, value) => Material(value));

    public static Kind<MaterialValue> TensorProperty { get; } =
        new("a number, a formula in x, y and z, or a tensor of either: [[xx, xy], [xy, yy]], or 3 × 3 in 3D",
            (_, value) => Material(value));

    public static Kind<double> Real(string description, Func<double, bool> accepts) => new(description, (_, value) =>
        Formula(value, Variables.None) is Formula.Constant { Value: var number } && accepts(number) ? number : null);

    /// <summary>
    /// Makes the kind of whole numbers in a range. Formulas are accepted only in a case that has parameters.
    /// </summary>
    public static Kind<int> Whole(int least, int most = int.MaxValue) => new(
        most == int.MaxValue
            ? Invariant($"a whole number, at least {least}")
            : Invariant($"a whole number from {least} to {most}"),
        (_, value) => (value.Data is not string || value.Parameters?.Defined.Count > 0)
            && Formula(value, Variables.None) is Formula.Constant { Value: var number }
            && double.IsInteger(number) && number >= least && number <= most ? (int)number : null);

    public static Kind<Point> Pair(string description, Kind<double> entry) => new(description, (name, value) =>
        value.Data is List<CaseValue> and [var x, var y]
            ? new Point(entry.Read($"each entry of {name}", x), entry.Read($"each entry of {name}", y))
            : null);

    public static Kind<T[]> List<T>(string description, Kind<T> entry) => new(description, (name, value) =>
        value.Data is List<CaseValue> { Count: > 0 } items
            ? items.Select(item => entry.Read($"each entry of {name}", item)).ToArray()
            : null);

    /// <summary>
    /// Makes the kind that takes one of the given words, in any letter case, and yields that word's value.
    /// </summary>
    public static Kind<T> Choice<T>(params (string Word, T Value)[] choices) => new(
        string.Join(", ", choices[..^1].Select(choice => $"\"{choice.Word}\"")) + $" or \"{choices[^1].Word}\"",
        (name, value) =>
        {
            if (value.Data is not string word)
            {
                return null;
            }

            var matches =
                Array.FindAll(choices, choice => choice.Word.Equals(word, StringComparison.OrdinalIgnoreCase));
            if (matches.Length != 1)
            {
                throw value.Origin.Error(Names.Unknown(name, word, choices.Select(choice => choice.Word)));
            }

            return matches[0].Value;
        });

    public static Kind<string> Word(params string[] words) => Choice(Array.ConvertAll(words, word => (word, word)));

    /// <summary>
    /// Reads a finite number, or a formula in the allowed variables. Returns null for any other value.
    /// </summary>
    public static Formula? Formula(CaseValue value, Variables allowed)
    {
        Formula? formula = value.Data switch
        {
            long whole => new Formula.Constant(whole),
            double number => new Formula.Constant(number),
            string text => FormulaParser.Parse(text, allowed, value.Origin, value.Parameters),
            _ => null,
        };
        return formula is Formula.Constant constant && !double.IsFinite(constant.Value) ? null : formula;
    }

    private static Point? ReadPlace(string name, CaseValue value)
    {
        double[]? entries = value.Data is List<CaseValue> { Count: 2 or 3 } ? List("", Number).Read(name, value) : null;
        if (entries is null)
        {
            return null;
        }

        if (value.Parameters?.Dimension is { } dimension && dimension != entries.Length)
        {
            throw value.Origin.Error(dimension == 3
                ? $"{name} has two coordinates, but the mesh is 3D. Give [x, y, z]."
                : $"{name} has three coordinates, but the mesh lies in the plane. Give [x, y].");
        }

        return new Point(entries[0], entries[1], entries.ElementAtOrDefault(2));
    }

    /// <summary>
    /// Reads a scalar, or a 2 × 2 or 3 × 3 tensor by rows, whose entries are numbers or formulas in space. Returns null
    /// for any other value.
    /// </summary>
    private static MaterialValue? Material(CaseValue value)
    {
        CaseValue[] given = value.Data is List<CaseValue> { Count: 2 or 3 } matrix
            && matrix.TrueForAll(row => (row.Data as List<CaseValue>)?.Count == matrix.Count)
                ? [.. matrix.SelectMany(row => (List<CaseValue>)row.Data)]
                : [value];
        Formula[] entries = [.. given.Select(entry => Formula(entry, Variables.Space)).OfType<Formula>()];
        Point Row(int first, Point at) =>
            new(entries[first].At(at), entries[first + 1].At(at), entries[first + 2].At(at));
        Matrix3 At(Point at) => entries switch
        {
            [var number] => Matrix3.Isotropic(number.At(at)),
            [var xx, var xy, var yx, var yy] => MaterialValue.InPlane(xx.At(at), xy.At(at), yx.At(at), yy.At(at)),
            _ => new(Row(0, at), Row(3, at), Row(6, at)),
        };
        return entries.Length < given.Length ? null : new(
            entries.All(entry => entry.Uses == Variables.None) ? At(default) : new Coefficient<Matrix3>(At),
            (int)Math.Sqrt(entries.Length),
            value.Origin);
    }
}
