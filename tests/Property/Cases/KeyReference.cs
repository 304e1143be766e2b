using KiteVerify.Formats.Cases.Keys;

namespace KiteVerify.Tests.Property.Cases;

/// <summary>The last section of docs/case-files.md, from the keys that validate case files.</summary>
internal static class KeyReference
{
    public static string Markdown()
    {
        Key[] tables = [.. CaseKeys.All.Where(key => key.Kind.Keys is not null)];
        IEnumerable<Key> inner =
            tables.SelectMany(table => table.Kind.Keys!).Where(key => key.Kind.Keys is not null).Distinct();
        return Section("Top level", "These stand before the first table.", CaseKeys.All.Except(tables))
            + string.Concat(tables.Select(table => Section($"`{Header(table)}`", table.Meaning, table.Kind.Keys!)))
            + string.Concat(
                inner.Select(table => Section($"`{table.Name} = {{ … }}`", table.Meaning, table.Kind.Keys!)));
    }

    private static string Header(Key table) => table.Kind.Form switch
    {
        TableForm.Repeated => $"[[{table.Name}]]",
        TableForm.Named => $"[{table.Name}.NAME]",
        _ => $"[{table.Name}]",
    };

    private static string Section(string title, string meaning, IEnumerable<Key> keys) =>
        $"\n### {title}\n\n{meaning}\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n"
        + string.Concat(
            keys.Select(key => $"| `{key.Name}` | {key.Kind.Description} | {Default(key)} | {key.Meaning} |\n"));

    private static string Default(Key key) =>
        key.Required ? "required" : key.Default is { } data ? $"`{new CaseValue(data, default).ToToml()}`" : "";
}
