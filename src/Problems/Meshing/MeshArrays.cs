using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing.Building;
using Groups = System.Collections.Generic.IReadOnlyDictionary<string, int[]>;
using VertexGroups = System.Collections.Generic.IReadOnlyDictionary<string, int[][]>;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// A mesh as plain arrays, for exchange with your own code. <see cref="ToMesh"/> builds a <see cref="Mesh"/> from them,
/// and <see cref="Of"/> copies them out of one. All indices count from 0.
/// </summary>
/// <param name="Vertices">The positions of the vertices, in mesh units.</param>
/// <param name="Cells">
/// The vertices of each triangle, parallelogram or tetrahedron, in either orientation. Four vertices are a tetrahedron
/// unless the whole mesh lies in the plane z = 0.
/// </param>
public sealed record MeshArrays(IReadOnlyList<Point> Vertices, IReadOnlyList<int[]> Cells)
{
    private static readonly MeshMessages Messages = new("the arrays", null);

    /// <summary>
    /// The cells of each region, by the region's name. Regions may overlap and need not cover the mesh.
    /// </summary>
    public Groups Regions { get; init; } = new Dictionary<string, int[]>();

    /// <summary>
    /// The edges of each curve, by the curve's name. An edge is given as its vertices [from, to], and may lie on the
    /// boundary or inside. In a mesh of tetrahedra these are the faces of each surface, each as three vertices that run
    /// counter-clockwise around its normal.
    /// </summary>
    public VertexGroups Curves { get; init; } = new Dictionary<string, int[][]>();

    /// <summary>
    /// Returns a copy of a mesh's arrays. A curved cell is given by its vertices alone, as if it were straight.
    /// </summary>
    public static MeshArrays Of(Mesh mesh)
    {
        int[] Ends(CurveEdge edge) =>
            edge.Reversed ? [.. Enumerable.Reverse(mesh.VerticesOfFacet(edge.Edge))] : mesh.VerticesOfFacet(edge.Edge);
        return new([.. mesh.Vertices], [.. mesh.CellVertices.Chunk(mesh.Shape.Corners)])
        {
            Regions = mesh.Regions.GroupBy(region => region.Label)
                .ToDictionary(same => same.Key, same => same.SelectMany(region => region.Cells).ToArray()),
            Curves = mesh.Curves.GroupBy(curve => curve.Label)
                .ToDictionary(same => same.Key, same => same.SelectMany(curve => curve.Edges).Select(Ends).ToArray()),
        };
    }

    /// <summary>
    /// Builds the mesh, with the same checks as for a mesh file. Cells of negative orientation are turned, unused
    /// vertices are dropped and repeated cells are merged; otherwise the order is kept.
    /// </summary>
    /// <param name="warn">Receives a sentence for each thing that is accepted but suspect.</param>
    /// <exception cref="InputException">
    /// The arrays do not form a conforming mesh. The message names the entry at fault.
    /// </exception>
    public Mesh ToMesh(Action<string>? warn = null)
    {
        bool isSolid = Cells is [{ Length: 4 }, ..] && Vertices.Any(vertex => vertex.Z != 0);
        var builder = new MeshBuilder("the arrays", warn) { Dimension = isSolid ? 3 : 2 };
        foreach (var (index, vertex) in Vertices.Index())
        {
            if (!double.IsFinite(vertex.X + vertex.Y + vertex.Z))
            {
                throw Messages.Error($"vertex {index} is not finite.");
            }

            if (vertex.Z != 0 && !isSolid)
            {
                throw Messages.Error($"vertex {index} at {vertex} is off the plane z = 0.");
            }

            builder.AddNode(vertex);
        }

        foreach (var (index, cell) in Cells.Index())
        {
            int[] vertices = cell?.Length == 4 || (cell?.Length == 3 && !isSolid)
                ? Within(cell, Vertices.Count, "vertex", () => $"cell {index}")
                : throw Messages.Error(
                    $"cell {index} has {cell?.Length ?? 0} vertices, and needs {(isSolid ? "4" : "3 or 4")}.");
            builder.AddCell(vertices, new(index));
        }

        foreach (var (index, (name, cells)) in Regions.Index())
        {
            Name(builder.Regions, index + 1, "region", name, cells);
            foreach (int cell in Within(cells, Cells.Count, "cell", () => $"region {Names.Quote(name)}"))
            {
                builder.Regions.Add(index + 1, cell);
            }
        }

        AddCurves(builder);
        return builder.Build();
    }

    /// <summary>Returns the indices unchanged, or throws if one is not in the range from 0 to count − 1.</summary>
    private static int[] Within(int[] indices, int count, string what, Func<string> owner) =>
        Array.FindIndex(indices, index => index < 0 || index >= count) is >= 0 and int bad
            ? throw Messages.Error($"{owner()} names {what} {indices[bad]}, but the indices run from 0 to {count - 1}.")
            : indices;

    /// <summary>Names a region or a curve, and refuses one that has an empty name or no members.</summary>
    private static void Name<T>(GroupTable<T> table, int number, string what, string name, Array? members) =>
        table.Name(number, name.Length > 0 && members is { Length: > 0 }
            ? name
            : throw Messages.Error($"{what} {Names.Quote(name)} needs a name and at least one member."));

    /// <summary>Adds the curves or surfaces, and refuses any member that is not a side of a cell.</summary>
    private void AddCurves(MeshBuilder builder)
    {
        HashSet<int> named = [.. Curves.Values.SelectMany(edges => edges ?? []).SelectMany(edge => edge ?? [])];
        var (group, facet, count) = builder.Dimension == 3 ? ("surface", "face", "three") : ("curve", "edge", "two");
        Segment Side(int[] cell, int first) =>
            new(cell[first], cell[(first + 1) % cell.Length], builder.Dimension == 3 ? cell[(first + 2) % 4] : -1);
        var sides = Cells.SelectMany(cell => cell.Select((_, corner) => Side(cell, corner)))
            .Where(side => named.Contains(side.From)).Select(side => side.Key).ToHashSet();
        foreach (var (index, (name, edges)) in Curves.Index())
        {
            Name(builder.Curves, index + 1, group, name, edges);
            foreach (int[] edge in edges)
            {
                builder.Curves.Add(index + 1, edge?.Length == builder.Dimension && sides.Contains(Side(edge, 0).Key)
                    ? Side(edge, 0)
                    : throw Messages.Error($"{group} {Names.Quote(name)} holds [{string.Join(", ", edge ?? [])}], "
                        + $"which is no {facet} of a cell. Give each {facet} as its {count} vertices."));
            }
        }
    }
}
