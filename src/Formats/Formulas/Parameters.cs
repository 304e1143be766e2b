using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Formulas;

/// <summary>
/// The named numbers of a case's [parameters] table, for use in formulas and Gmsh scripts. Each may be a formula in the
/// others, in any order, so a parameter is evaluated when it is first needed.
/// </summary>
internal sealed class Parameters
{
    private readonly OrderedDictionary<string, (Func<double> Evaluate, Origin Origin)> definitions = [];

    // The values found so far. Null marks a parameter that is being evaluated, which is how a cycle is detected.
    private readonly Dictionary<string, double?> values = [];
    private readonly HashSet<string> used = [];

    public IReadOnlyCollection<string> Defined => definitions.Keys;

    /// <summary>
    /// The dimension of the case's mesh, which decides whether a formula may use z. It is null until the mesh is read.
    /// </summary>
    public int? Dimension { get; set; }

    /// <summary>Returns the value of a defined parameter, without marking the parameter as used.</summary>
    public double this[string name]
    {
        get
        {
            var (evaluate, origin) = definitions[name];
            if (values.TryAdd(name, null))
            {
                int nesting = values.Values.Count(value => value is null);
                if (nesting > FormulaParser.DeepestNesting)
                {
                    throw origin.Error($"parameters may be nested {FormulaParser.DeepestNesting} deep.");
                }

                values[name] = evaluate();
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

        if (FormulaWords.Values.ContainsKey(name) || FormulaWords.Functions.Contains(name))
        {
            throw origin.Error($"{name} has a meaning of its own in formulas. Give the parameter another name.");
        }

        definitions[name] = (evaluate, origin);
    }

    /// <summary>
    /// Returns a parameter's value to a formula or script that names it, and marks the parameter as used. Returns null
    /// if there is no such parameter.
    /// </summary>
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
