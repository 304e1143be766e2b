using KiteVerify.Backends.Petsc;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Benchmarks;

/// <summary>What each rank would fetch in a time step, counted from real partitions. Nothing is timed.</summary>
internal static class HaloSection
{
    private const int Order = 4;

    public static void Run()
    {
        Mesh mesh = Refinement.Uniform(MeshFile.Read("examples/meshes/square.msh"), 6);
        var discretization =
            new Discretization(WaveSystem.Uniform(mesh, Wall.Electric), Elements.Standard(mesh.Shape, Order));
        double perCell = (double)(discretization.Unknowns(FieldKind.Magnetic)
            + discretization.Unknowns(FieldKind.Electric)) / mesh.CellCount;
        var fans = new VertexFans(discretization.System);
        using var backend = new PetscBackend();
        Console.WriteLine($"{mesh.CellCount:N0} triangles, order {Order}, {perCell * mesh.CellCount:N0} unknowns\n");
        Table.Head("Parts", "Triangles, most", "Halo values, mean", "Halo values, most",
            "Most halo per unknown", "Neighbours, most");
        for (int parts = 2; parts <= 1024; parts *= 2)
        {
            int[] owners = backend.Split(mesh, parts);
            Dictionary<int, int> cells = owners.CountBy(owner => owner).ToDictionary();
            ILookup<int, int> ghosts = Ghosts(fans, owners);
            Table.Row(
                $"{parts}",
                $"{cells.Values.Max():N0}",
                $"{ghosts.Average(Values):N0}",
                $"{ghosts.Max(Values):N0}",
                $"{100 * ghosts.Max(part => Values(part) / (perCell * cells[part.Key])):F2}%",
                $"{ghosts.Max(part => part.Distinct().Count())}");
        }
    }

    /// <summary>The traces on a kite's two sides.</summary>
    private static int Values(IEnumerable<int> kites) => 2 * (Order + 1) * kites.Count();

    /// <summary>For each part, the owner of every other part's kite at a vertex that it touches.</summary>
    private static ILookup<int, int> Ghosts(VertexFans fans, int[] owners) =>
        (from fan in Enumerable.Range(0, fans.Count)
         let around = Array.ConvertAll(fans[fan].ToArray(), corner => owners[corner / 3])
         from part in around.Distinct()
         from other in around
         where other != part
         select (part, other)).ToLookup(pair => pair.part, pair => pair.other);
}
