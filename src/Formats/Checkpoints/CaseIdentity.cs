using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Decides whether two runs are the same run, so that a checkpoint is resumed only with its own case. An identity is a
/// dictionary of texts: a hash of the mesh, and the value of every key of the case file that is not at its default. So
/// comments, layout, the mesh's path and keys added by later releases do not count.
/// </summary>
internal static partial class CaseIdentity
{
    private const string MeshEntry = "the mesh";

    /// <summary>
    /// The relative difference up to which two numbers agree. A case's wavelengths are converted to frequencies, whose
    /// last bits depend on the processor.
    /// </summary>
    private const double Rounding = 1e-14;

    /// <summary>
    /// The kinds of wall. A wall enters the mesh's hash as its index here, so the order must not change.
    /// </summary>
    private static readonly Wall[] WallCodes = [Wall.None, Wall.Electric, Wall.Magnetic, Wall.Driven, Wall.Absorbing];

    /// <summary>Returns the identity of a case, whose resolved mesh and walls are those of <c>model</c>.</summary>
    public static SortedDictionary<string, string> Of(CaseFile input, Model model)
    {
        SortedDictionary<string, string> entries = Keys(input);
        entries[MeshEntry] = Digest(model);
        return entries;
    }

    /// <summary>Returns the identity of a case without the entry for the mesh.</summary>
    public static SortedDictionary<string, string> Keys(CaseFile input)
    {
        var entries = new SortedDictionary<string, string>(StringComparer.Ordinal);
        Collect(entries, "", input.Root, CaseKeys.All);
        if (input.Problem.IsSolid)
        {
            // In 3D the default order differs from the key's declared default, so the order is always recorded.
            entries[$"{MethodKeys.Table.Name}.{MethodKeys.Order.Name}"] = $"{input.Problem.Order}";
        }

        return entries;
    }

    /// <summary>
    /// Describes the first difference between two identities, or returns null if they agree. The mesh is compared last.
    /// </summary>
    public static string? Difference(SortedDictionary<string, string> saved, SortedDictionary<string, string> present)
    {
        string? name = saved.Keys.Union(present.Keys)
            .OrderBy(name => name == MeshEntry)
            .FirstOrDefault(name => !Agree(saved.GetValueOrDefault(name, ""), present.GetValueOrDefault(name, "")));
        if (name is null)
        {
            return null;
        }

        if (name == MeshEntry)
        {
            return "the mesh, or where its materials and walls lie, or a fitted index, has changed";
        }

        string before = Names.Printable(saved.GetValueOrDefault(name, "the default"));
        string now = Names.Printable(present.GetValueOrDefault(name, "the default"));
        return $"{Names.Printable(name)} was {before} and is now {now}";
    }

    public static SortedDictionary<string, string> Read(BinaryReader reader)
    {
        var entries = new SortedDictionary<string, string>(StringComparer.Ordinal);
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            string name = reader.ReadString();
            entries[name] = reader.ReadString();
        }

        return entries;
    }

    public static void Write(BinaryWriter writer, SortedDictionary<string, string> entries)
    {
        writer.Write(entries.Count);
        foreach (var (name, value) in entries)
        {
            writer.Write(name);
            writer.Write(value);
        }
    }

    /// <summary>Returns whether two texts are the same, but for the rounding of the numbers in them.</summary>
    public static bool Agree(string saved, string present)
    {
        static double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && double.IsFinite(number) ? number : double.NaN;
        static bool Match(string one, string other) =>
            one == other || Math.Abs(Number(one) - Number(other)) <= Rounding * Math.Abs(Number(one));

        var (first, second) = (Separators().Split(saved), Separators().Split(present));
        return first.Length == second.Length && first.Zip(second, Match).All(matches => matches);
    }

    [GeneratedRegex(@"([\s,\[\]]+)")]
    private static partial Regex Separators();

    /// <summary>
    /// Returns false for the keys that do not change what a run computes, and for the paths of files, whose contents
    /// enter the mesh's hash instead.
    /// </summary>
    private static bool IsPartOfIdentity(Key key) =>
        key != MeshKeys.File && key != EigenKeys.Table && key != BandKeys.Table
            && key != OutputKeys.Checkpoints && key != OutputKeys.Pictures
            && key != PictureKeys.Table && key != MaterialKeys.Measured;

    /// <summary>Adds an entry for each key of a table that is given and is not at its default.</summary>
    /// <param name="prefix">The table's dotted path, with which the entries' names begin.</param>
    private static void Collect(
        SortedDictionary<string, string> entries, string prefix, CaseTable table, IReadOnlyList<Key> keys)
    {
        foreach (Key key in keys.Where(key => table.Has(key) && IsPartOfIdentity(key)))
        {
            CaseValue value = table.Entries[key.Name];
            if (key.Kind.Form is TableForm.Named or TableForm.Values)
            {
                foreach (var (name, entry) in ((CaseTable)value.Data).Entries)
                {
                    Add(entries, $"{prefix}{key.Name}.{name}", entry, key);
                }
            }
            else if (key.Default is null || value.ToToml() != new CaseValue(key.Default, default).ToToml())
            {
                Add(entries, prefix + key.Name, value, key);
            }
        }
    }

    /// <summary>
    /// Adds the entry of one value, or the entries of all that it contains if it is a table or a list of tables.
    /// </summary>
    private static void Add(SortedDictionary<string, string> entries, string name, CaseValue value, Key key)
    {
        if (value.Data is CaseTable table && key.Kind is { Keys: { } keys, Form: not TableForm.Values })
        {
            Collect(entries, name + ".", table, keys);
        }
        else if (value.Data is List<CaseValue> items && key.Kind.Form == TableForm.Repeated)
        {
            foreach (var (index, item) in items.Index())
            {
                Add(entries, $"{name}[{index + 1}]", item, key);
            }
        }
        else if (key != BoundaryKeys.Table)
        {
            // A bare wall type is part of the mesh's digest.
            entries[name] = value.ToToml();
        }
    }

    /// <summary>
    /// Returns a hash of the mesh with its walls, regions and curves, of where each material lies, and of the
    /// refractive indices to which poles are fitted.
    /// </summary>
    private static string Digest(Model model)
    {
        Mesh mesh = model.Mesh;
        var hash = new XxHash128();
        double[] Coordinates(Point[] points)
        {
            double[] flat = new double[points.Length * mesh.Dimension];
            for (int i = 0; i < flat.Length; i++)
            {
                flat[i] = points[i / mesh.Dimension][i % mesh.Dimension];
            }

            return flat;
        }

        void Append<T>(ReadOnlySpan<T> values)
            where T : struct => hash.Append(MemoryMarshal.AsBytes(values));
        Append<double>(Coordinates(mesh.Vertices));
        Append<int>(mesh.CellVertices);
        Append<byte>(Array.ConvertAll(model.System.Walls, wall => (byte)Array.IndexOf(WallCodes, wall)));
        foreach (CurvedCell? curved in mesh.CurvedCells ?? [])
        {
            Append<double>(Coordinates(curved?.Nodes ?? []));
        }

        foreach (Material material in model.Problem.Materials.OrderBy(
            material => !mesh.IsDefaultRegion(material.Region)))
        {
            Append<int>(mesh.RegionCells(material.Region, default));
        }

        foreach (FittedMaterial fitted in FittedMaterial.All(model.Problem))
        {
            Append<double>([fitted.Low, fitted.High, .. fitted.Material.Index!.Numbers]);
        }

        foreach (Region region in mesh.Regions)
        {
            Append<int>([region.Number, .. region.Cells]);
        }

        foreach (Curve curve in mesh.Curves)
        {
            Append<int>([curve.Number, .. curve.Edges.Select(StoredMesh.Code)]);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
