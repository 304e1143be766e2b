namespace KiteVerify.CellMethod.Solid;

/// <summary>
/// A node of the tetrahedral element as one corner sees it. A corner is the quarter of a tetrahedron at one vertex.
/// </summary>
/// <param name="Corner">The corner's index in the mesh: cell × 4 + corner.</param>
/// <param name="Node">The node's index within the corner.</param>
/// <param name="Component">One of the field's three components, or −1 for all.</param>
internal readonly record struct CornerNode(int Corner, int Node, int Component = -1);

/// <summary>
/// Finds which nodes of a <see cref="NodalSpace"/> coincide on a mesh, and so share their tangential components. A
/// corner is a cube of nodes, and its side k holds those with the index 0 along axis k. Across such a side lies a
/// corner of the next cell for the electric field, and one of the same cell for the magnetic field.
/// </summary>
internal sealed class CornerLinks(WaveSystem system, NodalSpace space)
{
    private readonly Mesh mesh = system.Mesh;

    /// <summary>
    /// Returns on how many sides of its corner a component is tangential to a wall that sets it to zero.
    /// </summary>
    public int WallsAt(CornerNode at)
    {
        int count = 0;
        for (int side = 0; side < 3 && space.Field == FieldKind.Electric; side++)
        {
            count += LiesIn(at, side) && system.Walls[mesh.EdgeOfSide(at.Corner, side)] == Wall.Electric ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Tells whether the node lies on a side, and its component, if it names one, is tangential to that side.
    /// </summary>
    public bool LiesIn(CornerNode at, int side) => side != at.Component && space.Index(at.Node, side) == 0;

    /// <summary>Returns the node and all its copies on other corners, by a breadth-first search across sides.</summary>
    public List<CornerNode> Copies(CornerNode first)
    {
        List<CornerNode> copies = [first];
        for (int i = 0; i < copies.Count; i++)
        {
            for (int side = 0; side < 3; side++)
            {
                if (LiesIn(copies[i], side) && Across(copies[i], side) is { } next && !copies.Contains(next))
                {
                    copies.Add(next);
                }
            }
        }

        return copies;
    }

    /// <summary>Returns the corner and side that face a given side. At a wall the corner is −1.</summary>
    public (int Corner, int Side) Facing(int corner, int side)
    {
        // Axis k of corner c points to the cell's vertex c XOR (k + 1).
        if (space.Field == FieldKind.Magnetic)
        {
            return (corner ^ (side + 1), side);
        }

        int twin = system.Across(mesh.EdgeOfSide(corner, side));
        int other = twin < 0 ? -1 : twin / 4 * 4 + mesh.VerticesOf(twin / 4).IndexOf(mesh.CellVertices[corner]);
        return (other, (other ^ twin) - 1);
    }

    /// <summary>
    /// Returns the same node as the corner beyond a side sees it, or null at a wall. The two axes within the side swap.
    /// </summary>
    public CornerNode? Across(CornerNode at, int side)
    {
        var (other, otherSide) = Facing(at.Corner, side);
        if (other < 0)
        {
            return null;
        }

        int node = 0;
        int component = -1;
        for (int turn = 1; turn < 3; turn++)
        {
            int axis = (side + turn) % 3, image = (otherSide + 3 - turn) % 3;
            node += space.Index(at.Node, axis) * space.Stride(image);
            component = axis == at.Component ? image : component;
        }

        return new(other, node, component);
    }
}
