using System.Diagnostics;
using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Tests.Property.Meshes;

/// <summary>
/// The unit square as two triangles, written from each format's specification, and ways to read such texts.
/// </summary>
internal static class MeshSamples
{
    public const string Gmsh22 = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        2
        1 7 "bottom"
        2 5 "glass"
        $EndPhysicalNames
        $Nodes
        4
        1 0 0 0
        2 1 0 0
        3 1 1 0
        4 0 1 0
        $EndNodes
        $Elements
        3
        1 1 2 7 1 1 2
        2 2 2 5 1 1 2 3
        3 2 2 5 1 1 3 4
        $EndElements

        """;

    public const string Gmsh40 = """
        $MeshFormat
        4 0 8
        $EndMeshFormat
        $Entities
        1 1 1 0
        1 0 0 0 0 0 0 0
        1 0 0 0 1 0 0 1 7 0
        3 0 0 0 1 1 0 1 5 0
        $EndEntities
        $Nodes
        1 4
        3 2 0 4
        1 0 0 0
        2 1 0 0
        3 1 1 0
        4 0 1 0
        $EndNodes
        $Elements
        2 3
        1 1 1 1
        1 1 2
        3 2 2 2
        2 1 2 3
        3 1 3 4
        $EndElements

        """;

    public const string Gmsh41 = """
        $MeshFormat
        4.1 0 8
        $EndMeshFormat
        $Entities
        1 1 1 0
        1 0 0 0 0
        1 0 0 0 1 0 0 1 -7 0
        3 0 0 0 1 1 0 1 5 0
        $EndEntities
        $Nodes
        1 4 10 9000000000
        2 3 0 4
        9000000000
        20
        10
        30
        0 0 0
        1 0 0
        1 1 0
        0 1 0
        $EndNodes
        $Elements
        2 3 1 3
        1 1 1 1
        1 20 9000000000
        2 3 2 2
        2 9000000000 20 10
        3 9000000000 30 10
        $EndElements

        """;

    public const string Netgen = """
        mesh3d
        dimension
        2
        # surfnr bcnr domin domout np p1 p2 p3
        surfaceelements
        2
        2 5 0 0 3 1 2 3
        2 5 0 0 3 1 3 4
        volumeelements
        0
        edgesegmentsgi2
        1
        7 0 1 2 -1 -1 1 0 1 0 1 1
        points
        4
        0 0 0
        1 0 0
        1 1 0
        0 1 0
        materials
        1
        5 glass
        bcnames
        1
        7 bottom
        endmesh

        """;

    public const string Medit = """
        MeshVersionFormatted 2
        Dimension
        2
        # A comment.
        Vertices 4
        0 0 1
        1 0 1
        1 1 0
        0 1 0
        Corners 2 1 2
        Edges 1
        1 2 7
        Triangles 2
        1 2 3 5
        1 3 4 5
        Tetrahedra 0
        End

        """;

    public const string FreeFem = "4 2 1\n0 0 7\n1 0 7\n1 1 0\n0 1 0\n1 2 3 5\n1 3 4 5\n1 2 7\n";

    public const string Vtk = """
        # vtk DataFile Version 2.0
        POINTS in a title
        ASCII
        DATASET UNSTRUCTURED_GRID
        POINTS 4 double
        0 0 0 1 0 0
        1 1 0 0 1 0
        CELLS 3 11
        2 0 1
        3 0 1 2
        3 0 2 3
        CELL_TYPES 3
        3 5 5
        CELL_DATA 3
        SCALARS quality float
        LOOKUP_TABLE default
        1 0.5 0.5
        SCALARS group int 1
        LOOKUP_TABLE default
        7 5 5

        """;

    public const string TriangleNodes =
        "# From zero.\n4 2 1 1\n0 0 0 9.5 7\n1 1 0 9.5 7 # A comment.\n2 1 1 9.5 0\n3 0 1 9.5 0\n";
    public const string TriangleCells = "2 3 2\n0 0 1 2 5 0.1\n1 0 2 3 5.0 0.2\n";

    public static Mesh Example(string name) => MeshFile.Read(Repository.PathOf($"examples/meshes/{name}.msh"));

    public static Mesh Read(string text, string name = "a.msh", Action<string> warn = null)
    {
        using var scratch = new ScratchFolder();
        return MeshFile.Read(scratch.Write(name, text), warn ?? Assert.Fail);
    }

    /// <summary>
    /// MSH 2.2 from nodes "x y z" and elements "type node…", each list separated by commas and numbered from 1.
    /// </summary>
    public static string Msh(string nodes, string elements)
    {
        return $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{Section("Nodes", nodes, row => row)}" +
            Section("Elements", elements, row => row.Insert(row.IndexOf(' ', StringComparison.Ordinal), " 0"));

        static string Section(string name, string rows, Func<string, string> complete) =>
            $"${name}\n{rows.Split(", ").Length}\n{string.Concat(rows.Split(", ").Select((row, i) => $"{i + 1} {complete(row)}\n"))}$End{name}\n";
    }

    /// <summary>The lowest eigenvalues, each to a tolerance that is relative above 1.</summary>
    public static void AssertSpectrum(IReadOnlyList<double> exact, Problem problem, double tolerance)
    {
        using var backend = new ManagedBackend();
        IEnumerable<double> found = Spectrum.Lowest(problem, exact.Count, backend).Eigenvalues;
        Assert.Equal(exact, found, (a, b) => Math.Abs(a - b) <= tolerance * Math.Max(a, 1));
    }

    public static double TotalArea(this Mesh mesh, IEnumerable<int> cells = null) =>
        (cells ?? Enumerable.Range(0, mesh.CellCount)).Sum(mesh.Measure);

    public static double TotalLength(this Mesh mesh, Curve curve) =>
        curve.Edges.Sum(edge => mesh.FacetMeasure(edge.Edge));

    /// <summary>From the start of an open curve to its end.</summary>
    public static Point Displacement(this Mesh mesh, Curve curve) =>
        curve.Edges.Aggregate(default(Point), (sum, edge) =>
            sum + (edge.Reversed ? -1 : 1)
                * (mesh.Vertices[mesh.Edges.To(edge.Edge)] - mesh.Vertices[mesh.Edges.From(edge.Edge)]));

    /// <summary>Runs Gmsh or Python, which must succeed, and returns what it printed.</summary>
    public static string RunTool(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output + errors.Result);
        return output;
    }
}
