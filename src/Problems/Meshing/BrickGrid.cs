using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Meshes a box for <see cref="MeshShapes"/>. The box is divided into a grid of bricks, and each brick into Kuhn's six
/// tetrahedra: one for each path along three edges from the brick's lowest corner to the opposite one.
/// </summary>
internal static class BrickGrid
{
    private static readonly string[] SideNames = ["left", "right", "front", "back", "bottom", "top"];

    // Each path lists the axes in the order in which it follows them. The even permutations come first.
    private static readonly int[][] Paths = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [2, 1, 0]];

    /// <summary>Returns the mesh, with one region and the six sides as named surfaces.</summary>
    /// <param name="size">The size of the box, which starts at the origin.</param>
    /// <param name="steps">The number of bricks along each axis.</param>
    public static Mesh Build(Point size, int[] steps)
    {
        var builder = new MeshBuilder("the box") { Dimension = 3 };
        builder.Regions.Name(1, "domain");
        foreach (var (side, name) in SideNames.Index())
        {
            builder.Curves.Name(side + 1, name);
        }

        int[] strides = [1, steps[0] + 1, (steps[0] + 1) * (steps[1] + 1)];
        int Place(int node, int axis) => node / strides[axis] % (steps[axis] + 1);
        double Coordinate(int node, int axis) => size[axis] * ((double)Place(node, axis) / steps[axis]);
        for (int node = 0; node < strides[2] * (steps[2] + 1); node++)
        {
            builder.AddNode(new(Coordinate(node, 0), Coordinate(node, 1), Coordinate(node, 2)));
            bool startsBrick = Place(node, 0) < steps[0] && Place(node, 1) < steps[1] && Place(node, 2) < steps[2];
            for (int path = 0; startsBrick && path < Paths.Length; path++)
            {
                AddCell(node, Paths[path], isEven: path < 3);
            }
        }

        return builder.Build();

        // The first three vertices lie on a low side of the brick, and the last three on a high one. Where that is a
        // side of the box, the face joins its surface with the normal pointing outward.
        void AddCell(int a, int[] axes, bool isEven)
        {
            int b = a + strides[axes[0]], c = b + strides[axes[1]], d = c + strides[axes[2]];
            builder.Regions.Add(1, builder.AddCell([a, b, c, d]));
            if (Place(a, axes[2]) == 0)
            {
                builder.Curves.Add(2 * axes[2] + 1, isEven ? new(a, c, b) : new(a, b, c));
            }

            if (Place(d, axes[0]) == steps[axes[0]])
            {
                builder.Curves.Add(2 * axes[0] + 2, isEven ? new(b, c, d) : new(b, d, c));
            }
        }
    }
}
