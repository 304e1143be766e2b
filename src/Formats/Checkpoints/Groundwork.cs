using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Keeps those results of preparing a run that may differ from one processor to another: a computed mesh, the Drude and
/// Lorentz poles fitted to a refractive index, and the singular corners toward which the mesh is graded. The last bit
/// of a sine can flip an edge, reorder the poles or add a level of grading. So checkpoints store these results as named
/// parts, and a resumed run takes them from there if the case's keys and files are the same.
/// </summary>
internal sealed class Groundwork
{
    // Stored checkpoints rely on these names.
    private const string Prefix = "groundwork: ";
    private const string CasePart = Prefix + "case";
    private const string FilesEntry = "the files";

    private readonly OrderedDictionary<string, byte[]> parts = [];
    private readonly bool keepsMesh;

    /// <summary>
    /// Takes over a checkpoint's groundwork if it belongs to this case, and otherwise begins a new one.
    /// </summary>
    /// <param name="checkpoint">The checkpoint to resume, or null for a new run.</param>
    public Groundwork(CaseFile input, CheckpointFile? checkpoint)
    {
        // Without a digest of the files, only the mesh that they give now can tell whether they have changed.
        if (CaseSources.Digest(input) is not { } files)
        {
            return;
        }

        keepsMesh = HasComputedMesh(input);
        SortedDictionary<string, string> identity = CaseIdentity.Keys(input);
        identity[FilesEntry] = files;

        // Walls decide which corners are singular, and a bare wall type is not among the keys. The default wall is
        // left to the mesh's digest, because a resolved case spells it out.
        foreach (Boundary wall in input.Problem.Boundaries.Where(wall => wall.Curve != MeshNames.Default))
        {
            identity[$"the wall {wall.Curve}"] = wall.Type;
        }

        OrderedDictionary<string, byte[]> saved = checkpoint?.Header.Parts ?? [];
        if (saved.TryGetValue(CasePart, out byte[]? begun))
        {
            using var reader = new BinaryReader(new MemoryStream(begun));
            IsRecalled = CaseIdentity.Difference(CaseIdentity.Read(reader), identity) is null;
        }

        if (IsRecalled)
        {
            parts = new(saved.Where(part => part.Key.StartsWith(Prefix, StringComparison.Ordinal)));
        }
        else
        {
            Keep(CasePart, writer => CaseIdentity.Write(writer, identity));
        }
    }

    /// <summary>Whether the checkpoint held the groundwork of this very case.</summary>
    public bool IsRecalled { get; }

    /// <summary>The named blocks of bytes that every checkpoint of the run must store.</summary>
    public IEnumerable<KeyValuePair<string, byte[]>> Parts => parts;

    /// <summary>
    /// Returns the model of one of the case's runs. It is built on the groundwork that the run had the first time, if
    /// that was recalled. Otherwise the groundwork is computed now, and kept.
    /// </summary>
    /// <param name="run">The run's name, since a transmission case has two runs.</param>
    /// <param name="ranks">The number of MPI processes that will share the run.</param>
    public Model Resolve(string run, Problem problem, int ranks)
    {
        if (IsRecalled && parts.TryGetValue(Prefix + run, out byte[]? saved))
        {
            using var reader = new BinaryReader(new MemoryStream(saved));
            return Recall(reader, problem, ranks);
        }

        Model model = Model.Create(problem, ranks);
        if (parts.ContainsKey(CasePart))
        {
            Keep(Prefix + run, writer => Write(writer, model));
        }

        return model;
    }

    /// <summary>
    /// Returns whether the mesh comes from drawn shapes, a Gmsh script, or a size that is a formula. Any other mesh
    /// comes from reading and arithmetic alone, which give the same bits everywhere.
    /// </summary>
    private static bool HasComputedMesh(CaseFile input)
    {
        CaseTable mesh = input.Root.Table(MeshKeys.Table);
        bool sizeHasFormula = mesh.Entries.GetValueOrDefault(MeshKeys.Size.Name)?.Data is List<CaseValue> size
            && size.Exists(length => length.Data is string);
        return input.Drawn is not null || sizeHasFormula
            || (mesh.Find(MeshKeys.File) is { } path && MeshFile.IsGeometry(path));
    }

    /// <summary>Reads the mesh, corners and fits that <c>Write</c> stored, and builds the model on them.</summary>
    private static Model Recall(BinaryReader reader, Problem problem, int ranks)
    {
        Mesh mesh = reader.ReadBoolean() ? StoredMesh.Read(reader) : problem.Mesh;
        List<SingularPoint> corners = reader.ReadList(() => new SingularPoint(
            reader.ReadInt32(), reader.ReadPoint(), (Singularity)reader.ReadByte(), reader.ReadDouble()));
        Material[] materials = [.. problem.Materials];
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            string region = reader.ReadString();
            int place = Array.FindIndex(materials, material => material.Region == region);
            materials[place] = ReadFit(reader, materials[place]);
        }

        return Model.Create(problem with { Mesh = mesh, Materials = materials }, ranks, corners);
    }

    /// <summary>Reads a stored fit of poles, and returns the material with that fit attached.</summary>
    private static Material ReadFit(BinaryReader reader, Material material)
    {
        var (low, high) = (reader.ReadDouble(), reader.ReadDouble());
        var fit = new PoleFit(reader.ReadDouble(), reader.ReadArray<Pole>(), reader.ReadDouble(), reader.ReadDouble());

        // A constant index was written as a frequency, n, a frequency and k. A table was written as no numbers.
        return material with
        {
            Index = reader.ReadArray<double>() is [_, var n, _, var k] ? new(n, k) : material.Index,
            EarlierFit = (low, high, fit),
        };
    }

    private static void WriteFit(BinaryWriter writer, FittedMaterial fitted)
    {
        writer.Write(fitted.Material.Region);
        writer.Write(fitted.Low);
        writer.Write(fitted.High);
        writer.Write(fitted.Fit.Epsilon);
        writer.WriteArray(fitted.Fit.Poles);
        writer.Write(fitted.Fit.Error);
        writer.Write(fitted.Fit.LossError);

        // A constant index may be a formula, and its bits are part of the mesh's digest.
        RefractiveIndex index = fitted.Material.Index!;
        writer.WriteArray(index.IsConstant ? index.Numbers : []);
    }

    private void Write(BinaryWriter writer, Model model)
    {
        writer.Write(keepsMesh);
        if (keepsMesh)
        {
            StoredMesh.Write(writer, model.Problem.Mesh);
        }

        writer.WriteList(model.SingularPoints, corner =>
        {
            writer.Write(corner.Vertex);
            writer.WritePoint(corner.Position);
            writer.Write((byte)corner.Kind);
            writer.Write(corner.Exponent);
        });
        writer.WriteList([.. FittedMaterial.All(model.Problem)], (FittedMaterial fitted) => WriteFit(writer, fitted));
    }

    /// <summary>Stores the bytes that <c>write</c> produces as the part of the given name.</summary>
    private void Keep(string name, Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        parts[name] = bytes.ToArray();
    }
}
