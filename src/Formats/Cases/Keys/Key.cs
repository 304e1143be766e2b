using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// The declaration of a key that a case file may hold. It is the one source of the key's validation, its default and
/// its line in the manual's reference. A table is a key too, whose kind lists the keys inside it.
/// </summary>
/// <param name="kind">The values that the key takes.</param>
/// <param name="meaning">The key's description in the manual, which messages repeat.</param>
internal abstract class Key(string name, Kind kind, string meaning)
{
    public string Name => name;

    public Kind Kind => kind;

    public string Meaning => meaning;

    /// <summary>
    /// The default as the TOML reader would give it (a long, double, bool or string), or null if there is none.
    /// </summary>
    public object? Default { get; init; }

    public bool Required { get; init; }

    public abstract void Validate(CaseValue value);

    /// <summary>Makes the error that says that this key is missing from the table at the given place.</summary>
    public InputException Missing(Origin table) => table.Error(!CaseKeys.All.Contains(this)
        ? $"the key '{name}' is missing. Give {kind.Description}. {meaning}"
        : $"the table [{name}] is missing. {meaning}");
}

/// <summary>A key of a case file whose value is read as a T.</summary>
internal sealed class Key<T>(string name, Kind<T> kind, string meaning) : Key(name, kind, meaning)
{
    public T Read(CaseValue value) => kind.Read(Name, value);

    public override void Validate(CaseValue value) => Read(value);
}

/// <summary>The type of a key: the set of values that it takes, such as the positive numbers.</summary>
internal abstract class Kind(string description)
{
    /// <summary>The words that complete the message "NAME must be …".</summary>
    public string Description => description;

    /// <summary>The keys of the tables that such a value holds, if it holds any.</summary>
    public IReadOnlyList<Key>? Keys { get; init; }

    public TableForm Form { get; init; }
}

/// <summary>A type of key, with the conversion of its TOML values to T.</summary>
/// <param name="description">The words that complete the message "NAME must be …".</param>
/// <param name="convert">Takes the key's name and value, and returns a T, or null for a value of another kind.</param>
internal sealed class Kind<T>(string description, Func<string, CaseValue, object?> convert) : Kind(description)
{
    public T Read(string name, CaseValue value) => convert(name, value) is T converted
        ? converted
        : throw value.Origin.Error(
            $"{Names.Printable(name)} must be {Description}, but is {Names.Printable(value.ToToml())}.");
}

/// <summary>The ways in which a table is written in TOML.</summary>
internal enum TableForm
{
    /// <summary>One table stands under the header [name].</summary>
    Single,

    /// <summary>Any number of tables stand under headers [[name]].</summary>
    Repeated,

    /// <summary>Tables stand under headers [name.NAME], where the user chooses each NAME.</summary>
    Named,

    /// <summary>One table [name] holds lines NAME = value, where the user chooses each NAME.</summary>
    Values,
}
