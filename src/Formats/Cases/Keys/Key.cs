using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// A key of a case file: the one source of its validation, its default and its line in the reference.
/// </summary>
internal abstract class Key(string name, Kind kind, string meaning)
{
    public string Name => name;

    public Kind Kind => kind;

    public string Meaning => meaning;

    /// <summary>As the data of a <see cref="CaseValue"/>.</summary>
    public object? Default { get; init; }

    public bool Required { get; init; }

    public abstract void Validate(CaseValue value);

    public InputException Missing(Origin table) => table.Error(!CaseKeys.All.Contains(this)
        ? $"the key '{name}' is missing. Give {kind.Description}. {meaning}"
        : $"the table [{name}] is missing. {meaning}");
}

internal sealed class Key<T>(string name, Kind<T> kind, string meaning) : Key(name, kind, meaning)
{
    public T Read(CaseValue value) => kind.Read(Name, value);

    public override void Validate(CaseValue value) => Read(value);
}

/// <summary>The values that a key takes.</summary>
internal abstract class Kind(string description)
{
    /// <summary>Completes "… must be".</summary>
    public string Description => description;

    /// <summary>The keys of the tables that such a value holds, if it holds any.</summary>
    public IReadOnlyList<Key>? Keys { get; init; }

    public TableForm Form { get; init; }
}

/// <param name="description">Completes "… must be".</param>
/// <param name="convert">Given the key's name and value: a T, or null for a value of another kind.</param>
internal sealed class Kind<T>(string description, Func<string, CaseValue, object?> convert) : Kind(description)
{
    public T Read(string name, CaseValue value) => convert(name, value) is T converted
        ? converted
        : throw value.Origin.Error(
            $"{Names.Printable(name)} must be {Description}, but is {Names.Printable(value.ToToml())}.");
}

internal enum TableForm
{
    /// <summary>[name]</summary>
    Single,

    /// <summary>[[name]]</summary>
    Repeated,

    /// <summary>[name.NAME]</summary>
    Named,

    /// <summary>[name], with NAME = value</summary>
    Values,
}
