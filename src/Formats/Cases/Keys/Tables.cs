using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>The kinds of values that are tables. Reading one validates all that it holds.</summary>
internal static class Tables
{
    public static Kind<CaseTable> Single(params Key[] keys) =>
        new("a table", (name, value) =>
            value.Data is CaseTable table ? Validate(table, keys, $"[{name}]") : null)
        {
            Keys = keys,
        };

    public static Kind<CaseTable[]> Repeated(params Key[] keys) => new(
        "a list of tables, each under a header in double brackets",
        (name, value) => value.Data is List<CaseValue> items && items.All(item => item.Data is CaseTable)
            ? items.Select(item => Validate((CaseTable)item.Data, keys, $"[[{name}]]")).ToArray()
            : null)
    { Keys = keys, Form = TableForm.Repeated };

    /// <summary>Tables under names of the user's choice.</summary>
    /// <param name="shorthand">The key that a bare word in place of a table stands for, if any.</param>
    /// <param name="keys">Of each table.</param>
    public static Kind<(string Name, CaseTable Table)[]> Named(Key? shorthand, params Key[] keys) => new(
        "a table",
        (name, value) => (value.Data as CaseTable)?.Entries
            .Select(
                entry =>
                    (entry.Key, Validate(Expand(name, entry.Key, entry.Value, shorthand), keys,
                        $"[{name}.{Names.Printable(entry.Key)}]")))
            .ToArray())
    { Keys = keys, Form = TableForm.Named };

    /// <summary>Values of one kind under names of the user's choice.</summary>
    public static Kind<CaseTable> Values<T>(Key<T> each) => new("a table", (_, value) =>
    {
        foreach (var (name, entry) in (value.Data as CaseTable)?.Entries ?? [])
        {
            ((Kind<T>)each.Kind).Read(name, entry);
        }

        return value.Data as CaseTable;
    })
    { Keys = [each], Form = TableForm.Values };

    public static CaseTable Validate(CaseTable table, IReadOnlyList<Key> keys, string place)
    {
        foreach (var (name, value) in table.Entries)
        {
            Key key = keys.FirstOrDefault(known => known.Name == name)
                ?? throw value.Origin.Error(
                    Names.Unknown($"key in {place}", name, keys.Select(known => known.Name)) + Elsewhere(name));
            key.Validate(value);
        }

        return keys.FirstOrDefault(key => key.Required && !table.Has(key)) is { } missing
            ? throw missing.Missing(table.Origin)
            : table;
    }

    private static string Elsewhere(string name) =>
        CaseKeys.All.Where(table => table.Kind.Keys?.Any(key => key.Name == name) == true)
            .Select(table => table.Name)
            .ToArray() is { Length: > 0 } homes
            ? $" A key of that name belongs under {string.Join(" or ", homes)}."
            : "";

    private static CaseTable Expand(string outer, string name, CaseValue value, Key? shorthand) => value.Data switch
    {
        CaseTable table => table,
        string when shorthand is not null => new(value.Origin) { Entries = { [shorthand.Name] = value } },
        _ => throw value.Origin.Error(shorthand is null
            ? $"{Names.Quote(name)} must be a table: "
                + $"write [{outer}.NAME] above its keys, with the name of a region or 'default'."
            : $"{Names.Quote(name)} must be a {shorthand.Name} in quotes, or a table."),
    };
}
