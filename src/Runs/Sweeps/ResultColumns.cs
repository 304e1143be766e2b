using System.Text.Json;
using System.Text.Json.Nodes;

namespace KiteVerify.Runs.Sweeps;

/// <summary>
/// Flattens the numbers in any command's JSON result into columns, for the table of a parameter sweep. A column is
/// named by its path in the JSON, such as "energy.final". The outermost list on a path runs down the rows, and an inner
/// list gives the columns NAME.1, NAME.2 and so on.
/// </summary>
internal sealed class ResultColumns
{
    /// <summary>The members that are left out, because they describe the computation and not the device.</summary>
    private static readonly HashSet<string> Bookkeeping =
        ["dofs", "ranks", "threads", "order", "seconds", "peak_bytes", "dofs_per_second", "stable_step", "residuals"];

    /// <summary>The names of the columns that come from a list, and not from a single number.</summary>
    private readonly HashSet<string> listColumns = [];

    public ResultColumns(JsonObject? result)
    {
        foreach (var (name, member) in (result ?? []).Where(member => !Bookkeeping.Contains(member.Key)))
        {
            Collect(name, member, null);
        }

        AddMagnitudes();
    }

    public OrderedDictionary<string, List<double>> Values { get; } = [];

    public int Rows => Values.Values.Select(column => column.Count).Append(1).Max();

    /// <summary>Returns a column's values, or an empty list if there is no such column.</summary>
    public List<double> this[string name] => Values.GetValueOrDefault(name) ?? [];

    /// <summary>
    /// Returns a column's value in a row. A single number stands in every row, and a list that has ended gives NaN.
    /// </summary>
    public double At(string name, int row) =>
        this[name].Skip(listColumns.Contains(name) ? row : 0).DefaultIfEmpty(double.NaN).First();

    /// <summary>Adds all numbers in a JSON node to their columns.</summary>
    /// <param name="row">The node's index in the outermost list around it, or null if it lies in no list.</param>
    private void Collect(string path, JsonNode? node, int? row)
    {
        if (node is JsonObject members)
        {
            foreach (var (name, member) in members)
            {
                Collect($"{path}.{name}", member, row);
            }
        }
        else if (node is JsonArray items)
        {
            foreach (var (index, item) in items.Index())
            {
                Collect(row is null ? path : $"{path}.{index + 1}", item, row ?? index);
            }
        }
        else if (node?.GetValueKind() == JsonValueKind.Number)
        {
            Values.TryAdd(path, []);
            List<double> column = Values[path];

            // Earlier rows that had no number in this column get NaN.
            while (column.Count < (row ?? 0))
            {
                column.Add(double.NaN);
            }

            column.Add((double)node);
            if (row is not null)
            {
                listColumns.Add(path);
            }
        }
    }

    /// <summary>
    /// Adds the column NAME.abs for each complex quantity, which has the columns NAME.re and NAME.im.
    /// </summary>
    private void AddMagnitudes()
    {
        List<string> stems = Values.Keys
            .Where(name => name.EndsWith(".re", StringComparison.Ordinal))
            .Select(name => name[..^2])
            .ToList();
        foreach (string stem in stems)
        {
            Values[stem + "abs"] = [.. this[stem + "re"].Zip(this[stem + "im"], double.Hypot)];
            if (listColumns.Contains(stem + "re"))
            {
                listColumns.Add(stem + "abs");
            }
        }
    }
}
