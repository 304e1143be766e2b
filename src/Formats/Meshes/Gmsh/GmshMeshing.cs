using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Runs the program Gmsh to mesh a geometry or to convert a mesh, and reads the result. Gmsh reads the input file and
/// then a second script with kite's settings. If curved cells come out inverted, a list of remedies is tried. All files
/// go into a temporary folder, so nothing is written beside the user's file.
/// </summary>
internal sealed class GmshMeshing : IDisposable
{
    private const string FinerArcs = "Mesh.MeshSizeFromCurvature";
    private const string Optimizer = "Mesh.HighOrderOptimize";

    // These settings override whatever the script has chosen. Binary keeps every digit, and only version 4 keeps groups
    // under SaveAll.
    private const string Format = "Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.Binary = 1;\n";
    private const string Converting = Format + "Mesh.SaveAll = 1;\n";

    // A CAD file keeps a face for each of two solids that touch. This script merges them, so that the mesh conforms.
    private const string JoinSolids = """
        kiteVolumes() = Volume{:};
        If (#kiteVolumes() > 1)
          SetFactory("OpenCASCADE"); BooleanFragments{Volume{:}; Delete;}{}
        EndIf

        """;

    // Volumes are meshed, unless no group holds one and the physical surfaces are a flat cross-section.
    // Once there is a physical group, Gmsh saves nothing that is in none.
    private static readonly string MeshEverything = $$"""

        kiteVolumes() = Volume{:}; kiteSolid = #kiteVolumes() > 0;
        kiteVolumeGroups() = Physical Volume{:}; kiteGroups() = Physical Surface{:};
        If (kiteSolid && #kiteVolumeGroups() == 0 && #kiteGroups() > 0)
          kiteBox() = BoundingBox Surface{Physical Surface{kiteGroups()} };
          kiteX = kiteBox(3) - kiteBox(0); kiteY = kiteBox(4) - kiteBox(1); kiteZ = kiteBox(5) - kiteBox(2);
          kiteSolid = Min(Min(kiteX, kiteY), kiteZ) > 3e-7 + 1e-6 * (kiteX + kiteY + kiteZ);
        EndIf
        kiteGroups() += Physical Point{:}; kiteGroups() += Physical Curve{:}; kiteGroups() += kiteVolumeGroups();
        If (#kiteGroups() > 0)
          Physical Surface({{GmshElements.Everything}}) = Surface{:};
          If (kiteSolid)
            Physical Volume({{GmshElements.Everything}}) = Volume{:};
          EndIf
        EndIf
        Mesh 2 + kiteSolid;
        """;

    // These settings are tried in turn against inverted cells: more elements on a circle, then Gmsh's optimizers. The
    // optimizers come last because their digits differ from run to run. Mesh.HighOrderOptimize = 4 is not among them,
    // because it moves nodes off the curves.
    private static readonly (string Option, int Value)[] Remedies =
        [(FinerArcs, 32), (FinerArcs, 48), (FinerArcs, 64), (Optimizer, 2), (Optimizer, 1)];

    // A solid starts with fewer elements on a circle, because its cells grow with the square of that count.
    private static readonly (string Option, int Value)[] SolidRemedies =
        [(FinerArcs, 8), (FinerArcs, 12), (FinerArcs, 16), (Optimizer, 2), (Optimizer, 1), (FinerArcs, 32)];

    private readonly string path;
    private readonly MeshReading reading;
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("kite-gmsh-");
    private readonly GeoScript script;

    private GmshMeshing(string path, MeshReading reading)
    {
        this.path = path;
        this.reading = reading;
        script = new(scratch.FullName, reading.Parameters);
    }

    /// <summary>Meshes a .geo script or a CAD file.</summary>
    public static Mesh Mesh(string path, MeshReading reading)
    {
        using var gmsh = new GmshMeshing(path, reading);
        return reading.Rules == Rules.Format1 ? gmsh.Read(Path.GetFullPath(path), "-2", "") : gmsh.MeshAsDrawn();
    }

    /// <summary>Meshes a .geo script or a CAD file with cells of the highest geometry order.</summary>
    /// <param name="turn">The largest angle by which a curved edge may turn, in radians, or null for no limit.</param>
    public static Mesh Finer(string path, MeshReading reading, double? turn)
    {
        using var gmsh = new GmshMeshing(path, reading);
        int count = (int)Math.Ceiling(Math.Tau / turn ?? 0);
        return gmsh.MeshAsDrawn($"Mesh.ElementOrder = {MeshLimits.MaxGeometryOrder}; Mesh.SecondOrderLinear = 0;\n"
            + AtLeast("Mesh.MinimumCirclePoints", count) + AtLeast("Mesh.MinimumCurvePoints", count / 2));
    }

    /// <summary>Meshes a script of kite's own as it stands. Messages name <paramref name="place"/>.</summary>
    public static Mesh Script(string place, string script, MeshReading reading)
    {
        using var gmsh = new GmshMeshing(place, reading);
        string input = Path.Combine(gmsh.scratch.FullName, "shapes.geo");
        File.WriteAllText(input, script);
        return gmsh.Read(input, "-2", Format);
    }

    /// <summary>Reads a mesh in a format that Gmsh knows, by having Gmsh save it as MSH.</summary>
    public static Mesh Convert(string path, MeshReading reading)
    {
        using var gmsh = new GmshMeshing(path, reading);
        return gmsh.Read(Path.GetFullPath(path), "-save", Converting);
    }

    public void Dispose() => scratch.Delete(recursive: true);

    /// <summary>Returns the script that raises one of Gmsh's options to a value, if it is lower.</summary>
    private static string AtLeast(string option, int value) =>
        $"If ({option} < {value})\n{option} = {value};\nEndIf\n";

    private static bool IsInversion(InputException fault) =>
        fault.Message.Contains(CellChecks.Inverted, StringComparison.Ordinal);

    /// <summary>
    /// Meshes the user's geometry in its own dimension, and tries the remedies if cells are inverted.
    /// </summary>
    private Mesh MeshAsDrawn(string settings = "")
    {
        string input = Path.GetFullPath(path);
        bool isScript = input.EndsWith(".geo", StringComparison.OrdinalIgnoreCase);
        if (isScript)
        {
            input = script.Complete(input);
        }
        else
        {
            settings = JoinSolids + settings;
        }

        try
        {
            return Read(input, "-save", Format + settings + MeshEverything);
        }
        catch (InputException inversion) when (IsInversion(inversion))
        {
            bool isSolid = inversion.Message.Contains(CellChecks.InvertedTetrahedron, StringComparison.Ordinal);
            foreach (var (option, value) in isSolid ? SolidRemedies : Remedies)
            {
                if (TryRead(input, Format + settings + AtLeast(option, value) + MeshEverything) is { } mended)
                {
                    Report($"{option} = {value};", repeatable: option == FinerArcs, mended.Dimension);
                    return mended;
                }
            }

            throw;
        }
    }

    private void Report(string setting, bool repeatable, int dimension)
    {
        string message = $"{path}: some curved cells were inverted, so it was meshed again with \"{setting}\"";
        if (repeatable)
        {
            reading.Note?.Invoke($"{message}, which mended them.");
        }
        else
        {
            reading.Warn?.Invoke($"{message}. That mended them, but never to the same digits twice: "
                + $"for results that you can repeat, add that line and save a .msh file with gmsh -{dimension}.");
        }
    }

    private Mesh? TryRead(string input, string settings)
    {
        try
        {
            return Read(input, "-save", settings);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Runs Gmsh once, unless its result is in the cache, and reads the mesh.</summary>
    /// <param name="action">The flag that tells Gmsh what to do: -2 to mesh the surfaces, or -save.</param>
    /// <param name="settings">The script that Gmsh reads after the input file.</param>
    private Mesh Read(string input, string action, string settings)
    {
        var (task, done) = settings == Converting ? ("read this file", "converted") : ("mesh this geometry", "meshed");
        string name = $"{path} (as {done} by Gmsh)";
        var kept = KeptMesh.Of(reading.KeptMeshes, input, [.. script.Definitions, action, settings]);
        if (kept?.Load() is { } earlier)
        {
            return Load(name, earlier);
        }

        string after = Path.Combine(scratch.FullName, "settings.geo");
        string output = Path.Combine(scratch.FullName, "mesh.msh");
        File.WriteAllText(after, settings + "\n");
        File.Delete(output);

        // A full path cannot be taken for an option.
        var (exitCode, log) = GmshProgram.Run(
            path, [.. script.Definitions, input, after, action, "-format", "msh41", "-bin", "-o", output]);
        log = script.Restore(log);
        string[] errors = GmshProgram.Messages(log, "Error");
        if (exitCode != 0 || errors.Length > 0 || !File.Exists(output))
        {
            string cause = errors.Length > 0 ? string.Join("; ", errors) : $"it ended with code {exitCode}";
            throw new InputException($"{path}: Gmsh could not {task}: {cause}.");
        }

        // Gmsh's warnings of negative Jacobians are dropped: kite finds inverted cells itself, and mends or refuses
        // them.
        string[] warnings = [.. GmshProgram.Messages(log, "Warning").Where(line => !line.Contains("jac. < 0"))];
        byte[] bytes = MeshBytes.Load(output);
        Mesh mesh = Load(name, bytes);
        if (GmshProgram.Messages(log, "Warning").Length == 0)
        {
            kept?.Save(bytes);
        }

        foreach (string message in warnings)
        {
            reading.Warn?.Invoke($"{path}: Gmsh warns: {message}");
        }

        return mesh;
    }

    /// <summary>
    /// Reads Gmsh's output, first with and then, if that fails, without the surfaces or volumes that are in no physical
    /// group. Those may be leftovers of the construction, which lie on others or off their plane.
    /// </summary>
    private Mesh Load(string name, byte[] bytes)
    {
        try
        {
            return Attempt(keepUngrouped: true);
        }
        catch (InputException fault) when (!IsInversion(fault))
        {
            return Attempt(keepUngrouped: false);
        }

        // Messages are held back, so that only those of the attempt that succeeds reach the user.
        Mesh Attempt(bool keepUngrouped)
        {
            List<string> warnings = [], notes = [];
            Mesh mesh = GmshReader.Read(name, bytes, new(warnings.Add, notes.Add, reading.Rules), keepUngrouped);
            warnings.ForEach(message => reading.Warn?.Invoke(message));
            notes.ForEach(message => reading.Note?.Invoke(message));
            return mesh;
        }
    }
}
