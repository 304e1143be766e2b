using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// A table of a case, in the order of its file. Values are read through the keys that validated them.
/// </summary>
internal sealed class CaseTable(Origin origin)
{
    public Origin Origin => origin;

    public OrderedDictionary<string, CaseValue> Entries { get; } = [];

    public bool Has(Key key) => Entries.ContainsKey(key.Name);

    /// <summary>Of the key, or of the table if the key is absent.</summary>
    public Origin OriginOf(Key key) => Entries.GetValueOrDefault(key.Name)?.Origin ?? origin;

    /// <summary>The value or the key's default. A key with neither is missing.</summary>
    public T Get<T>(Key<T> key) =>
        key.Read(Entries.GetValueOrDefault(key.Name)
            ?? (key.Default is { } data ? new(data, origin) : throw key.Missing(origin)));

    public T? Number<T>(Key<T> key)
        where T : struct => Has(key) ? Get(key) : null;

    public T? Find<T>(Key<T> key)
        where T : class => Has(key) ? Get(key) : null;

    /// <summary>A table within this one; an empty one if it is absent.</summary>
    public CaseTable Table(Key<CaseTable> key) => Find(key) ?? new(origin);

    /// <summary>The table of a name, made if it is absent. Null if the name holds something else.</summary>
    public CaseTable? Open(string name, Origin at)
    {
        Entries.TryAdd(name, new(new CaseTable(at), at));
        return Entries[name].Data as CaseTable;
    }

    /// <summary>Refuses a table that has none, or more than one, of some keys.</summary>
    public Key OneOf(params Key[] keys) => Array.FindAll(keys, Has) switch
    {
        [var only] => only,
        [var first, var second, ..] =>
            throw OriginOf(second).Error($"{first.Name} and {second.Name} exclude each other. Keep one."),
        _ => throw origin.Error($"this table needs one of {string.Join(", ", keys.Select(key => key.Name))}."),
    };
}
