using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems.Definition;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace KiteVerify.Formats.Cases;

/// <summary>
/// Turns the TOML text of a case file into nested <c>CaseTable</c>s, using the parser of Tomlyn. Each value keeps its
/// origin, the file and line that gave it, so that later messages can point there.
/// </summary>
/// <param name="originOfLine">Gives the origin of a line, counted from 1.</param>
internal sealed class TomlReader(Func<int, Origin> originOfLine)
{
    private const int DeepestKey = 16;

    /// <summary>Returns the top-level table. Errors that belong to no line are reported at <c>whole</c>.</summary>
    public CaseTable Read(string text, Origin whole)
    {
        DocumentSyntax document = Parse(text, whole);
        var root = new CaseTable(whole);
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] path = Path(table.Name!);
            Origin origin = At(table.Name!);
            CaseTable target = table is TableArraySyntax
                ? Append(Descend(root, path[..^1], origin), path[^1], origin)
                : Descend(root, path, origin);
            Fill(target, table.Items);
        }

        return root;
    }

    /// <summary>
    /// Follows a dotted key into nested tables, and creates those that are absent. As TOML prescribes, the name of a
    /// list of tables means its last table.
    /// </summary>
    private static CaseTable Descend(CaseTable table, string[] path, Origin origin) =>
        path.Aggregate(table, (outer, name) =>
            outer.Open(name, origin)
                ?? (outer.Entries[name].Data as List<CaseValue>)?.LastOrDefault()?.Data as CaseTable
                    ?? throw Repeated(name, origin));

    /// <summary>Adds an empty table to the list that a header [[name]] stands for, and returns that table.</summary>
    private static CaseTable Append(CaseTable outer, string name, Origin origin)
    {
        var table = new CaseTable(origin);
        outer.Entries.TryAdd(name, new(new List<CaseValue>(), origin));
        List<CaseValue> tables = outer.Entries[name].Data as List<CaseValue> ?? throw Repeated(name, origin);
        tables.Add(new(table, origin));
        return table;
    }

    private static InputException Repeated(string name, Origin origin) =>
        origin.Error($"{Names.Quote(name)} is defined twice. Remove one.");

    private DocumentSyntax Parse(string text, Origin whole)
    {
        try
        {
            // Tomlyn throws if the text ends with a backslash inside a string.
            DocumentSyntax document = SyntaxParser.Parse(text + "\n");
            return document.Diagnostics.FirstOrDefault(message =>
                message.Kind == DiagnosticMessageKind.Error) is { } fault
                ? throw Invalid(text, fault.Span.Start.Offset, fault.Message)
                : document;
        }
        catch (TomlException fault)
        {
            throw fault.Span is { } span
                ? Invalid(text, span.Start.Offset, fault.Message)
                : whole.Error("lists or tables are nested too deeply. Close each [ with ] and each { with }.");
        }
    }

    /// <summary>
    /// Makes the error for a syntax fault at an offset in the text. Tomlyn's diagnosis speaks of its own tokens and
    /// options, so it is not shown: it only selects one of our messages.
    /// </summary>
    private InputException Invalid(string text, int offset, string diagnosis)
    {
        int end = text.AsSpan().TrimEnd().Length, at = Math.Clamp(offset, 0, end);
        string rest = text[at..].Split('\n', 2)[0].TrimEnd();
        bool Says(string words) => diagnosis.Contains(words, StringComparison.OrdinalIgnoreCase);
        Origin origin = originOfLine(text.AsSpan(0, at).Count('\n') + 1);
        if (diagnosis.StartsWith("The key `", StringComparison.Ordinal))
        {
            return Repeated(diagnosis.Split('`')[1], origin);
        }

        string cause = rest switch
        {
            _ when Says("escape ") =>
                "a backslash in double quotes starts an escape. Write a path with /, or in single quotes.",
            "" => "a value, or a closing quote or bracket, is missing.",
            _ when Says("missing a `,`") => $"a comma or a closing ] is missing before {Names.Quote(rest)}.",
            _ =>
                $"it goes wrong at {Names.Quote(rest)}. A line is key = value or [table], and a comment starts with #. "
                + "Text and formulas go in straight quotes, and numbers look like 0.5 or 2e-4.",
        };
        return origin.Error("this is not valid TOML: " + cause);
    }

    private void Fill(CaseTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string[] path = Path(pair.Key!);
            Origin origin = At(pair.Key!);
            if (!Descend(table, path[..^1], origin).Entries.TryAdd(path[^1], Value(pair.Value!, origin)))
            {
                throw Repeated(path[^1], origin);
            }
        }
    }

    private CaseValue Value(ValueSyntax value, Origin origin)
    {
        if (value is InlineTableSyntax inline)
        {
            var table = new CaseTable(origin);
            Fill(table, inline.Items.Select(item => item.KeyValue!));
            return new(table, origin);
        }

        return value switch
        {
            IntegerValueSyntax integer => new(integer.Value, origin),
            FloatValueSyntax number => new(number.Value, origin),
            BooleanValueSyntax flag => new(flag.Value, origin),
            StringValueSyntax text => new(text.Value ?? "", origin),
            ArraySyntax array => new(array.Items.Select(item => Value(item.Value!, At(item.Value!))).ToList(), origin),
            _ => throw origin.Error("no key of a case takes a date or a time of day."),
        };
    }

    /// <summary>Splits a dotted key, such as a.b."c d", into its names.</summary>
    private string[] Path(KeySyntax key) => key.DotKeys.ChildrenCount < DeepestKey
        ? [.. key.DotKeys.Select(part => part.Key)
            .Prepend(key.Key)
            .Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? "")]
        : throw At(key).Error($"a key may have {DeepestKey} parts at most.");

    private Origin At(SyntaxNode node) => originOfLine(node.Span.Start.Line + 1);
}
