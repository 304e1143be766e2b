using System.Text.Json;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>Systems whose spectra are known.</summary>
internal static class SpectralCases
{
    public static Mesh Example(string name) => MeshFile.Read(Repository.PathOf($"examples/meshes/{name}.msh"));

    public static Discretization Of(ReferenceSpectrum reference)
    {
        Mesh mesh = MeshFile.Read(reference.MeshPath);
        bool hz = reference.Text("polarization") == "Hz";
        Matrix3 Material(string key, int cell) => MaterialOf(reference, mesh, key, cell);
        WaveSystem system = WaveSystem.Uniform(mesh, reference.Text("walls") == "pec" == hz
            ? Wall.Electric
            : Wall.Magnetic) with
        {
            Media = [.. Enumerable.Range(0, mesh.CellCount)
                .Select(
                    cell => new Medium(Material(hz ? "epsilon" : "mu", cell), Material(hz ? "mu" : "epsilon", cell)))],
        };
        int order = reference.Number("order");
        return new(
            system, reference.Swapped ? Elements.Swapped(mesh.Shape, order) : Elements.Standard(mesh.Shape, order));
    }

    public static Discretization OfSolid(ReferenceSpectrum reference)
    {
        Mesh mesh = MeshFile.Read(reference.MeshPath);
        WaveSystem system = WaveSystem.Uniform(mesh, Wall.Electric) with
        {
            Media = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => new Medium(
                MaterialOf(reference, mesh, "epsilon", cell), MaterialOf(reference, mesh, "mu", cell)))],
        };
        foreach (var (facet, _) in mesh.Curves.Where(curve => reference.Pmc.Contains(curve.Name))
            .SelectMany(curve => curve.Edges))
        {
            system.Walls[facet] = Wall.Magnetic;
        }

        return new(system, Elements.Standard(mesh.Shape, reference.Number("order")));
    }

    /// <summary>Separate copies of a rectangle of nx × ny cells, each a parallelogram or two triangles.</summary>
    public static Mesh Grid(int nx, int ny, double width, double height, bool triangles = true, int copies = 1)
    {
        var builder = new MeshBuilder();
        for (int copy = 0; copy < copies; copy++)
        {
            int[] nodes = [.. Enumerable.Range(0, (nx + 1) * (ny + 1))
                .Select(
                    i => builder.AddNode(
                        new(width * (2 * copy + (double)(i % (nx + 1)) / nx), height * (i / (nx + 1)) / ny)))];
            foreach (int i in Enumerable.Range(0, (nx + 1) * ny).Where(i => i % (nx + 1) < nx))
            {
                int[] square = [nodes[i], nodes[i + 1], nodes[i + nx + 2], nodes[i + nx + 1]];
                foreach (int[] cell in triangles ? (int[][])[square[..3], [square[0], square[2], square[3]]] : [square])
                {
                    builder.AddCell(cell);
                }
            }
        }

        return builder.Build();
    }

    public static Discretization Vacuum(Mesh mesh, Wall wall, int order) =>
        new(WaveSystem.Uniform(mesh, wall), Elements.Standard(mesh.Shape, order));

    /// <summary>π²(m²/a² + n²/b²), ascending, from m, n = <paramref name="first"/>.</summary>
    public static double[] Box(double a, double b, int first, int count) =>
        [.. (from m in Enumerable.Range(first, count) from n in Enumerable.Range(first, count)
            select Math.PI * Math.PI * (m * m / (a * a) + n * n / (b * b)))
            .Order().Take(count)];

    /// <summary>
    /// The whole spectrum of Yee's scheme on the unit square with n × n cells: order 0 with
    /// <see cref="Wall.Electric"/>.
    /// </summary>
    public static double[] Yee(int n)
    {
        double[] line = [.. Enumerable.Range(0, n).Select(k => Math.Pow(2 * n * Math.Sin(k * Math.PI / (2 * n)), 2))];
        return [.. (from x in line from y in line select x + y).Order()];
    }

    private static Matrix3 MaterialOf(ReferenceSpectrum reference, Mesh mesh, string key, int cell) =>
        reference.Material(key)
            .Where(region => mesh.Regions.Single(candidate => candidate.Name == region.Name).Cells.Contains(cell))
            .Select(region => Tensor(region.Value)).DefaultIfEmpty(Matrix3.Identity).Single();

    private static Matrix3 Tensor(JsonElement value)
    {
        Point Row(int i) => new(value[i][0].GetDouble(), value[i][1].GetDouble(), value[i][2].GetDouble());
        return value.ValueKind == JsonValueKind.Number ? Matrix3.Isotropic(value.GetDouble())
            : value.GetArrayLength() == 3 ? new(Row(0), Row(1), Row(2))
            : new(value[0][0].GetDouble(), value[0][1].GetDouble(), value[1][0].GetDouble(), value[1][1].GetDouble());
    }
}
