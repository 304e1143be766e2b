using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// One TOML table of a case file, with its entries in the order of the file. Values are read through the <c>Key</c>s
/// that validated them, which convert them and supply defaults.
/// </summary>
/// <param name="origin">The line or flag that began the table, for messages.</param>
internal sealed class CaseTable(Origin origin)
{
    public Origin Origin => origin;

    public OrderedDictionary<string, CaseValue> Entries { get; } = [];

    public bool Has(Key key) => Entries.ContainsKey(key.Name);

    /// <summary>Returns the line or flag that gave a key, or the table's own if the key is absent.</summary>
    public Origin OriginOf(Key key) => Entries.GetValueOrDefault(key.Name)?.Origin ?? origin;

    /// <summary>
    /// Returns the key's value, or else its default. Throws an <c>InputException</c> if it has neither.
    /// </summary>
    public T Get<T>(Key<T> key) =>
        key.Read(Entries.GetValueOrDefault(key.Name)
            ?? (key.Default is { } data ? new(data, origin) : throw key.Missing(origin)));

    /// <summary>
    /// Returns the value of a key of any value type, or null if the key is absent. A default is ignored.
    /// </summary>
    public T? Number<T>(Key<T> key)
        where T : struct => Has(key) ? Get(key) : null;

    /// <summary>
    /// Returns the value of a key of a reference type, or null if the key is absent. A default is ignored.
    /// </summary>
    public T? Find<T>(Key<T> key)
        where T : class => Has(key) ? Get(key) : null;

    /// <summary>Returns a table within this one, or an empty table if it is absent.</summary>
    public CaseTable Table(Key<CaseTable> key) => Find(key) ?? new(origin);

    /// <summary>
    /// Returns the table of a name, and creates it if it is absent. Returns null if the name holds something other than
    /// a table.
    /// </summary>
    public CaseTable? Open(string name, Origin at)
    {
        Entries.TryAdd(name, new(new CaseTable(at), at));
        return Entries[name].Data as CaseTable;
    }

    /// <summary>
    /// Returns the one key of those given that the table has, and refuses a table with none or several.
    /// </summary>
    public Key OneOf(params Key[] keys) => Array.FindAll(keys, Has) switch
    {
        [var only] => only,
        [var first, var second, ..] =>
            throw OriginOf(second).Error($"{first.Name} and {second.Name} exclude each other. Keep one."),
        _ => throw origin.Error($"this table needs one of {string.Join(", ", keys.Select(key => key.Name))}."),
    };
}
