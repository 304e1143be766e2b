using System.Globalization;
using KiteVerify.Formats.Formulas;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [parameters] table of a case file: named numbers that formulas and Gmsh scripts may use. A
/// parameter with a list or a range of values is swept, which means that the case is solved once for each value.
/// </summary>
internal static class ParameterKeys
{
    public const int MostPoints = 10_000;

    private static readonly Key<double> From = new("from", Kinds.Number, "The first value.") { Required = true };

    private static readonly Key<double> To = new("to", Kinds.Number, "The last.") { Required = true };

    private static readonly Key<int> Count =
        new("count", Kinds.Whole(2, MostPoints), "How many, evenly spaced.") { Required = true };

    private static readonly Kind<double[]> Values =
        new("a number or a formula; or, to sweep, a list of them or a table of from, to and count", ReadValues);

    public static Key<CaseTable> Table { get; } = new(
        "parameters",
        Tables.Values(new Key<double[]>("NAME", Values, "It may use other parameters. `--set` overrides it.")),
        "Named numbers, for formulas, any number of the case, and a .geo file. See [sweeps](sweeps.md).");

    /// <summary>
    /// Defines the case's parameters and attaches them, in place, to every value of the case, so that its formulas can
    /// name them. A swept parameter has its first value.
    /// </summary>
    public static Parameters Bind(CaseTable root)
    {
        var parameters = new Parameters();
        Bind(new(root, root.Origin), parameters);
        CaseTable table = Given(root);
        foreach (var (name, value) in table.Entries)
        {
            parameters.Define(name, () => Values.Read(name, value)[0], value.Origin);
        }

        return parameters;
    }

    /// <summary>Returns the parameters that are lists or ranges, each with all its values.</summary>
    public static (string Name, double[] Values)[] Swept(CaseTable root) =>
    [
        .. from entry in Given(root).Entries
           where entry.Value.Data is List<CaseValue> or CaseTable
           select (entry.Key, Values.Read(entry.Key, entry.Value)),
    ];

    /// <summary>
    /// Parses the text of the flag --set: one value, a range FROM:TO:COUNT, or a list with or without its brackets.
    /// </summary>
    /// <param name="plain">Parses a single value.</param>
    public static CaseValue Parse(string text, Origin origin, Func<string, Origin, CaseValue> plain)
    {
        CaseValue[] Parts(char mark) =>
            [.. text.Split(mark, StringSplitOptions.TrimEntries).Select(part => plain(part, origin))];
        if (text.Contains(':'))
        {
            return Parts(':') is [var from, var to, { Data: long } count]
                ? new(new CaseTable(origin) { Entries = { ["from"] = from, ["to"] = to, ["count"] = count } }, origin)
                : throw origin.Error($"the range {Names.Quote(text)} must be FROM:TO:COUNT, such as 0.1:0.3:5.");
        }

        return text.Contains(',') && text.IndexOfAny(['(', '[', '{']) < 0
            ? new(Parts(',').ToList(), origin)
            : plain(text, origin);
    }

    /// <summary>
    /// Refuses a parameter from a flag that the case neither declares nor uses, and warns of an unused one that is
    /// swept or set by a flag. Call this after the case and its mesh have been read.
    /// </summary>
    /// <param name="declared">The names of the parameters in the file itself.</param>
    public static void RequireUse(CaseTable root, Parameters parameters, string[] declared, Action<string>? warn)
    {
        foreach (var (name, value) in Given(root).Entries.Where(entry => !parameters.IsUsed(entry.Key)))
        {
            if (!declared.Contains(name))
            {
                throw value.Origin.Error(declared.Length > 0
                    ? Names.Unknown("parameter", name, declared)
                    : $"there is no parameter {name}: neither [parameters] nor a formula nor a .geo file names it.");
            }

            bool isFromFlag = value.Origin.Place is ['-', ..];
            if (isFromFlag || value.Data is List<CaseValue> or CaseTable)
            {
                warn?.Invoke(value.Origin.Locate($"nothing uses the parameter {name}, so its value has no effect."));
            }
        }
    }

    /// <summary>Returns the [parameters] table without validating it, or an empty table if there is none.</summary>
    public static CaseTable Given(CaseTable root) =>
        root.Entries.GetValueOrDefault(Table.Name)?.Data as CaseTable ?? new(root.Origin);

    /// <summary>
    /// Returns evenly spaced values, ends included, rounded so that they print as 0.3 and not as 0.30000000000000004.
    /// </summary>
    public static double[] Range(double first, double last, int count) =>
    [
        .. from index in Enumerable.Range(0, count)
           let value = double.Lerp(first, last, index / (count - 1.0))
           select Math.Abs(value) < 1e-15 * Math.Abs(last - first)
               ? 0
               : double.Parse(FormattableString.Invariant($"{value:G15}"), CultureInfo.InvariantCulture),
    ];

    /// <summary>
    /// Returns a value with the parameters attached to it and to all inside it. Tables are changed in place.
    /// </summary>
    private static CaseValue Bind(CaseValue value, Parameters parameters)
    {
        if (value.Data is CaseTable table)
        {
            for (int index = 0; index < table.Entries.Count; index++)
            {
                table.Entries.SetAt(index, Bind(table.Entries.GetAt(index).Value, parameters));
            }
        }

        return value with
        {
            Data = (value.Data as List<CaseValue>)?.ConvertAll(item => Bind(item, parameters)) ?? value.Data,
            Parameters = parameters,
        };
    }

    private static double[]? ReadValues(string name, CaseValue value) => value.Data switch
    {
        CaseTable range when Tables.Validate(range, [From, To, Count], $"the range of {name}") is not null =>
            Range(range.Get(From), range.Get(To), range.Get(Count)),
        List<CaseValue> => Kinds.List("a list of at least one number", Kinds.Number).Read(name, value),
        _ => Kinds.Formula(value, Variables.None) is Formula.Constant constant ? [constant.Value] : null,
    };
}
