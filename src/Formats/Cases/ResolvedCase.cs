using System.Runtime.InteropServices;
using System.Text;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Cases;

/// <summary>
/// Writes the resolved case into a result folder: the case file with the command line's flags applied and all defaults
/// written out. That file records what was computed, and runs again as it stands.
/// </summary>
internal static class ResolvedCase
{
    public const string FileName = ResultFolder.CaseName;

    public const string ScriptName = "resolved.geo";

    public static string Version => typeof(ResolvedCase).Assembly.GetName().Version!.ToString(3);

    /// <summary>Writes the resolved case and the Gmsh script of its shapes. Only MPI rank 0 writes the files.</summary>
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

    /// <summary>Writes the script from which Gmsh meshed the case's shapes, if the case has shapes.</summary>
    public static void WriteScript(ResultFolder folder, CaseFile input)
    {
        if (input.Drawn is { } drawn)
        {
            folder.WriteText(ScriptName, drawn.Script);
        }
    }

    /// <summary>Returns the resolved case as TOML.</summary>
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

    /// <summary>
    /// Returns an empty table for [method] and [boundaries], whose defaults are written even if the case lacks them.
    /// </summary>
    private static CaseValue? Implied(Key key) =>
        key == MethodKeys.Table || key == BoundaryKeys.Table ? new(new CaseTable(default), default) : null;

    /// <summary>Lists the TOML headers under which a top-level key is written, each with its table.</summary>
    private static IEnumerable<(string Header, CaseTable Table)> Sections(
        Key key, CaseValue? value, Problem problem) => value?.Data switch
        {
            List<CaseValue> items => items.Select(item => ($"[[{key.Name}]]", (CaseTable)item.Data)),
            CaseTable table when key == BoundaryKeys.Table =>
                [($"[{key.Name}]", WithDefault(table, MeshNames.Default, problem.Physics.Mirrors[0].Name))],
            CaseTable table when key == MethodKeys.Table =>
                [($"[{key.Name}]", WithDefault(table, MethodKeys.Order.Name, (long)problem.Order))],
            CaseTable table when key.Kind.Form == TableForm.Named =>
                table.Entries.Select(
                    entry => ($"[{key.Name}.{CaseValue.KeyToToml(entry.Key)}]", (CaseTable)entry.Value.Data)),
            CaseTable table => [($"[{key.Name}]", table)],
            _ => [],
        };

    /// <summary>
    /// Copies a table and adds a default that depends on the problem: the key gets the value <c>absent</c> unless the
    /// table gives it one.
    /// </summary>
    private static CaseTable WithDefault(CaseTable given, string key, object absent)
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
