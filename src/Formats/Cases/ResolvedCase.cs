using System.Runtime.InteropServices;
using System.Text;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Cases;

/// <summary>A case with its flags applied and its defaults written out. It runs again as it stands.</summary>
internal static class ResolvedCase
{
    public const string FileName = ResultFolder.CaseName;

    public const string ScriptName = "resolved.geo";

    public static string Version => typeof(ResolvedCase).Assembly.GetName().Version!.ToString(3);

    /// <summary>Rank 0 writes.</summary>
    public static void Write(ResultFolder folder, CaseFile input, Backend backend)
    {
        WriteScript(folder, input);
        folder.WriteText(
            FileName,
            $"# Resolved by kite {Version} on {RuntimeInformation.FrameworkDescription} "
            + $"({RuntimeInformation.RuntimeIdentifier}).\n"
            + $"# Backend {backend.Name}, ranks {backend.Communicator.Size}, "
            + $"threads {backend.Threads.Count}.\n{Text(input)}");
    }

    /// <summary>The script that Gmsh meshed the case's shapes by, if it has any.</summary>
    public static void WriteScript(ResultFolder folder, CaseFile input)
    {
        if (input.Drawn is { } drawn)
        {
            folder.WriteText(ScriptName, drawn.Script);
        }
    }

    public static string Text(CaseFile input)
    {
        var text = new StringBuilder();
        bool isPolarized = input.Problem.Physics == Physics.Hz || input.Problem.Physics == Physics.Ez;
        foreach (Key key in CaseKeys.All)
        {
            CaseValue? value = input.Root.Entries.GetValueOrDefault(key.Name);
            if (key.Kind.Keys is not { } keys)
            {
                AppendEntry(text, key.Name, value ?? new(key.Default!, default));
                continue;
            }

            foreach (var (header, table) in Sections(key, value ?? Implied(key), input.Problem))
            {
                text.Append('\n').Append(header).Append('\n');
                AppendTable(text, table, keys.Where(inner => inner != MethodKeys.Polarization || isPolarized));
            }
        }

        return text.ToString();
    }

    private static CaseValue? Implied(Key key) =>
        key == MethodKeys.Table || key == BoundaryKeys.Table ? new(new CaseTable(default), default) : null;

    private static IEnumerable<(string Header, CaseTable Table)> Sections(
        Key key, CaseValue? value, Problem problem) => value?.Data switch
        {
            List<CaseValue> items => items.Select(item => ($"[[{key.Name}]]", (CaseTable)item.Data)),
            CaseTable table when key == BoundaryKeys.Table =>
                [($"[{key.Name}]", With(table, MeshNames.Default, problem.Physics.Mirrors[0].Name))],
            CaseTable table when key == MethodKeys.Table =>
                [($"[{key.Name}]", With(table, MethodKeys.Order.Name, (long)problem.Order))],
            CaseTable table when key.Kind.Form == TableForm.Named =>
                table.Entries.Select(
                    entry => ($"[{key.Name}.{CaseValue.KeyToToml(entry.Key)}]", (CaseTable)entry.Value.Data)),
            CaseTable table => [($"[{key.Name}]", table)],
            _ => [],
        };

    // A default that depends on the problem.
    private static CaseTable With(CaseTable given, string key, object absent)
    {
        var table = new CaseTable(default) { Entries = { [key] = new(absent, default) } };
        foreach (var (name, value) in given.Entries)
        {
            table.Entries[name] = value;
        }

        return table;
    }

    private static void AppendTable(StringBuilder text, CaseTable table, IEnumerable<Key> keys)
    {
        foreach (var (name, value) in table.Entries)
        {
            AppendEntry(text, name, value);
        }

        foreach (Key key in keys.Where(key => key.Default is not null && !table.Has(key)))
        {
            AppendEntry(text, key.Name, new(key.Default!, default));
        }
    }

    private static void AppendEntry(StringBuilder text, string name, CaseValue value) =>
        text.Append(CaseValue.KeyToToml(name)).Append(" = ").Append(value.ToToml()).Append('\n');
}
