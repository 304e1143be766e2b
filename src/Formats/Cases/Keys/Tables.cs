using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Makes the kinds (types) of those keys of a case file whose values are TOML tables. Reading such a value validates
/// everything inside it against the keys that the kind was given.
/// </summary>
internal static class Tables
{
    /// <summary>Makes the kind of one table, written [name].</summary>
    public static Kind<CaseTable> Single(params Key[] keys) =>
        new("a table", (name, value) =>
            value.Data is CaseTable table ? Validate(table, keys, $"[{name}]") : null)
        {
            Keys = keys,
        };

    /// <summary>Makes the kind of a list of tables, each written [[name]].</summary>
    public static Kind<CaseTable[]> Repeated(params Key[] keys) => new(
        "a list of tables, each under a header in double brackets",
        (name, value) => value.Data is List<CaseValue> items && items.All(item => item.Data is CaseTable)
            ? items.Select(item => Validate((CaseTable)item.Data, keys, $"[[{name}]]")).ToArray()
            : null)
    { Keys = keys, Form = TableForm.Repeated };

    /// <summary>Makes the kind of tables under names of the user's choice, each written [name.NAME].</summary>
    /// <param name="shorthand">The key that a bare word in place of a table stands for, if any.</param>
    /// <param name="keys">The keys that each table may hold.</param>
    public static Kind<(string Name, CaseTable Table)[]> Named(Key? shorthand, params Key[] keys) => new(
        "a table",
        (name, value) => (value.Data as CaseTable)?.Entries
            .Select(
                entry =>
                    (entry.Key, Validate(Expand(name, entry.Key, entry.Value, shorthand), keys,
                        $"[{name}.{Names.Printable(entry.Key)}]")))
            .ToArray())
    { Keys = keys, Form = TableForm.Named };

    /// <summary>Makes the kind of one table that holds values of one kind, under names of the user's choice.</summary>
    public static Kind<CaseTable> Values<T>(Key<T> each) => new("a table", (_, value) =>
    {
        foreach (var (name, entry) in (value.Data as CaseTable)?.Entries ?? [])
        {
            ((Kind<T>)each.Kind).Read(name, entry);
        }

        return value.Data as CaseTable;
    })
    { Keys = [each], Form = TableForm.Values };

    /// <summary>Refuses unknown keys, bad values and missing required keys, and returns the same table.</summary>
    /// <param name="place">What messages call the table.</param>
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

    /// <summary>
    /// Returns a hint that names the top-level tables that do have a key of this name, or "" if none has.
    /// </summary>
    private static string Elsewhere(string name)
    {
        string[] homes = CaseKeys.All
            .Where(table => table.Kind.Keys?.Any(key => key.Name == name) == true)
            .Select(table => table.Name)
            .ToArray();
        return homes.Length > 0 ? $" A key of that name belongs under {string.Join(" or ", homes)}." : "";
    }

    /// <summary>
    /// Returns the value as a table. A bare word becomes a table that holds it under the shorthand key.
    /// </summary>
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
