using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Formulas;
using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Formats.Shapes;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases;

/// <summary>
/// A case file, read and validated, with its mesh. A case is a TOML file that describes one simulation: the mesh or the
/// shapes to be meshed, materials, boundaries, sources and outputs. Reading it is the first step of a run, and gives a
/// <c>Problem</c> in the user's own names and units.
/// </summary>
public sealed class CaseFile
{
    /// <summary>Validates the tables of a case, reads or makes its mesh, and builds the problem.</summary>
    /// <param name="root">The top-level table. Wavelengths and relative paths in it are rewritten in place.</param>
    /// <param name="folder">The folder that paths in the case are relative to.</param>
    /// <param name="meshed">An earlier reading of the case, whose mesh or shapes are used again.</param>
    /// <param name="drawn">A finished mesh of the case's shapes, which saves meshing them again.</param>
    private CaseFile(
        string path, CaseTable root, string folder, MeshReading reading, CaseFile? meshed = null,
        DrawnMesh? drawn = null)
    {
        Wavelengths.Convert(root);
        PlanarKeys.RefuseSolidShapes(root);
        CaseKeys.Validate(root, meshKnown: false);
        MaterialKeys.Locate(root, folder);

        // A case with shapes has no mesh yet, because its cell sizes follow from the rest of the problem.
        Mesh? given = GeometryKeys.IsDrawn(root) ? null
            : meshed?.Problem.Mesh ?? MeshKeys.Read(root.Get(MeshKeys.Table), folder, reading);
        if (given is not null)
        {
            PlanarKeys.Refuse(root, given);
        }

        reading.Parameters!.Dimension = given?.Dimension ?? 2;
        CaseKeys.Validate(root, meshKnown: true);
        Source = path;
        Root = root;
        Time = root.Find(TimeKeys.Table) is { } time
            ? TimeKeys.Read(time) with { Intervals = OutputKeys.Intervals(root) }
            : null;
        Eigen = EigenKeys.Read(root.Table(EigenKeys.Table));
        Problem problem = ReadProblem(root, given, reading.Rules);
        Geometry = meshed?.Geometry ?? (GeometryKeys.IsDrawn(root) ? GeometryKeys.Read(root, problem) : null);
        Drawn = drawn ?? Geometry?.Mesh(reading: reading);
        Problem = problem with { Mesh = Drawn?.Mesh ?? given ?? meshed!.Problem.Mesh };
        PlanarOnly.Check(Problem);
    }

    /// <summary>The problem that the case describes.</summary>
    public Problem Problem { get; }

    /// <summary>The settings of the [time] table, or null if the case has none.</summary>
    public TimeSettings? Time { get; }

    /// <summary>The eigenvalues that the [eigen] table asks for.</summary>
    internal EigenRequest Eigen { get; }

    /// <summary>The top-level table of the file, with the command line's flags applied.</summary>
    internal CaseTable Root { get; }

    /// <summary>
    /// The mesher of the case's shapes, which can mesh them again at other sizes. It is null if the case was given a
    /// mesh.
    /// </summary>
    internal ShapeMesher? Geometry { get; }

    /// <summary>The mesh of the shapes at the case's own sizes, or null if the case was given a mesh.</summary>
    internal DrawnMesh? Drawn { get; }

    /// <summary>The path of the case file, as the user gave it.</summary>
    internal string Source { get; }

    internal string Name => Path.GetFileNameWithoutExtension(Source);

    internal bool WantsPictures => Root.Table(OutputKeys.Table).Get(OutputKeys.Pictures);

    /// <summary>Reads a case and its mesh.</summary>
    /// <param name="path">The file, whose name ends in .toml.</param>
    /// <param name="warn">Receives a sentence for each thing that is suspect in the mesh.</param>
    /// <exception cref="InputException">The message gives the line, the cause and the remedy.</exception>
    public static CaseFile Read(string path, Action<string>? warn = null) => Load(path, [], new(warn, warn));

    /// <summary>
    /// Reads a case, or takes a mesh as a case with all defaults, and applies the command line's flags.
    /// </summary>
    internal static CaseFile Load(string path, IReadOnlyList<CaseOverride> overrides, MeshReading? reading)
    {
        var (root, declared) = ReadTables(path, overrides);
        Parameters parameters = ParameterKeys.Bind(root);
        reading = (reading ?? new()) with { Parameters = parameters };
        var input = new CaseFile(path, root, IsMesh(path) ? "" : Path.GetDirectoryName(path) ?? "", reading);
        ParameterKeys.RequireUse(root, parameters, declared, reading.Warn);
        return input;
    }

    /// <summary>
    /// Returns the parameters that a case sweeps (scans over several values), without reading its mesh. Loading such a
    /// case takes the first value of each.
    /// </summary>
    internal static (string Name, double[] Values)[] Swept(string path, IReadOnlyList<CaseOverride> overrides)
    {
        CaseTable root = ReadTables(path, overrides).Root;
        ParameterKeys.Bind(root);
        return ParameterKeys.Swept(root);
    }

    /// <summary>Reads the case again with other overrides, which must leave its cells as they are.</summary>
    /// <param name="withDevice">
    /// If false, the cells of the device's shapes get the regions that lie beneath them, as the reference run of a
    /// transmission spectrum needs.
    /// </param>
    internal CaseFile OnSameMesh(IReadOnlyList<CaseOverride> overrides, bool withDevice = true)
    {
        CaseTable root = ReadTables(Source, overrides).Root;
        var reading = new MeshReading(Rules: Problem.Rules) { Parameters = ParameterKeys.Bind(root) };
        return new(Source, root, "", reading, this, withDevice ? Drawn : Drawn?.WithoutDevice?.Value);
    }

    /// <summary>
    /// Returns the case as read under the given rules, so that a run that began under other rules can be resumed.
    /// </summary>
    internal CaseFile Under(Rules rules) =>
        rules == Problem.Rules
            ? this
            : new(Source, Root, "", new(Rules: rules) { Parameters = ParameterKeys.Bind(Root) });

    internal TimeSettings RequireTime() =>
        Time ?? throw new InputException(
            $"{Source}: a run needs a case file (.toml) with a [time] table that gives the end, such as end = 4.0.");

    private static bool IsMesh(string path) => !path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Parses the file and applies the overrides. Also returns the names of the parameters that the file itself
    /// declares, as opposed to those that flags add.
    /// </summary>
    private static (CaseTable Root, string[] Declared) ReadTables(string path, IReadOnlyList<CaseOverride> overrides)
    {
        bool isMesh = IsMesh(path);
        CaseTable root = isMesh
            ? new(new(path))
            : new TomlReader(line => new($"{path}:{line}")).Read(CaseText.Read(path), new(path));
        if (isMesh)
        {
            new CaseOverride([MeshKeys.Table.Name, MeshKeys.File.Name], new(path, default)).ApplyTo(root);
        }

        string[] declared = [.. ParameterKeys.Given(root).Entries.Keys];
        foreach (CaseOverride change in overrides)
        {
            change.ApplyTo(root);
        }

        return (root, declared);
    }

    /// <summary>
    /// Builds the problem from the validated tables. For a case with shapes the given mesh is null: the shapes are
    /// meshed afterwards, to fit the rest of the problem.
    /// </summary>
    private static Problem ReadProblem(CaseTable root, Mesh? given, Rules rules)
    {
        CaseTable mesh = root.Table(MeshKeys.Table), method = root.Table(MethodKeys.Table);
        var defaults = new Problem(given!);
        Physics physics = defaults.IsSolid ? defaults.Physics : MethodKeys.ReadPhysics(method);
        Units units = root.Find(MethodKeys.Units)?.Get(MethodKeys.Length) ?? Units.Natural;
        return defaults with
        {
            Rules = rules,
            Curves = CurveKeys.Read(root),
            Refine = mesh.Get(MeshKeys.Refine),
            GradeCorners = mesh.Get(MeshKeys.GradeCorners),
            Order = MethodKeys.ReadOrder(method, defaults),
            Physics = physics,
            Spaces = method.Get(MethodKeys.Spaces),
            Basis = method.Get(MethodKeys.Basis),
            Units = units,
            Materials = MaterialKeys.Read(root, units, physics),
            Boundaries =
                [.. (root.Find(BoundaryKeys.Table) ?? []).Select(
                    entry => BoundaryKeys.Read(entry.Name, entry.Table, physics))],
            Periodic = PeriodicKeys.Read(root),
            Pml = root.Find(BoundaryKeys.Pml) is { } pml ? BoundaryKeys.ReadPml(pml) : null,
            Sources = [.. (root.Find(SourceKeys.Table) ?? []).SelectMany(table => SourceKeys.Read(table, physics))],
            Beams = [.. (root.Find(BeamKeys.Table) ?? []).Select(BeamKeys.Read)],
            Initial = [.. TimeKeys.ReadInitial(root.Table(TimeKeys.Initial))],
            Probes = [.. (root.Find(OutputKeys.Probes) ?? []).Select(table => OutputKeys.ReadProbe(table, physics))],
            Ports = [.. PortKeys.Read(root)],
            PlaneWave = MonitorKeys.ReadPlaneWave(root),
            Monitors = MonitorKeys.Read(root),
            Pictures = PictureKeys.Read(root.Table(PictureKeys.Table)),
            RingDown = MonitorKeys.ReadRingDown(root),
        };
    }
}
