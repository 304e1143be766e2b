using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Formulas;

/// <summary>A case's named numbers. Each may be a formula in the others, in any order.</summary>
internal sealed class Parameters
{
    private readonly OrderedDictionary<string, (Func<double> Evaluate, Origin Origin)> definitions = [];
    private readonly Dictionary<string, double?> values = [];
    private readonly HashSet<string> used = [];

    public IReadOnlyCollection<string> Defined => definitions.Keys;

    /// <summary>Of the case's mesh, which says whether there is a z. Null until that is read.</summary>
    public int? Dimension { get; set; }

    public double this[string name]
    {
        get
        {
            var (evaluate, origin) = definitions[name];
            if (values.TryAdd(name, null))
            {
                values[name] = values.Values.Count(value => value is null) <= FormulaParser.DeepestNesting
                    ? evaluate()
                    : throw origin.Error($"parameters may be nested {FormulaParser.DeepestNesting} deep.");
            }

            return values[name] ?? throw origin.Error($"the parameter {name} depends on itself. Give it a number.");
        }
    }

    public void Define(string name, Func<double> evaluate, Origin origin)
    {
        if (name is not [var first, ..] || !char.IsLetter(first) || !name.All(FormulaParser.IsInName))
        {
            throw origin.Error($"{Names.Quote(name)} cannot name a parameter. "
                + "Start with a letter, and go on with letters, digits and _.");
        }

        definitions[name] = FormulaWords.Values.ContainsKey(name) || FormulaWords.Functions.Contains(name)
            ? throw origin.Error($"{name} has a meaning of its own in formulas. Give the parameter another name.")
            : (evaluate, origin);
    }

    /// <summary>The value, for a formula or a script that names it. Null if there is no such parameter.</summary>
    public double? Use(string name)
    {
        if (!definitions.ContainsKey(name))
        {
            return null;
        }

        used.Add(name);
        return this[name];
    }

    public bool IsUsed(string name) => used.Contains(name);
}
