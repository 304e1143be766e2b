namespace KiteVerify.CellMethod.Solid;

/// <summary>A node of a corner (cell × 4 + corner), and one of its components or −1 for all.</summary>
internal readonly record struct CornerNode(int Corner, int Node, int Component = -1);

/// <summary>Which nodes of a <see cref="NodalSpace"/> are one on a mesh.</summary>
internal sealed class CornerLinks(WaveSystem system, NodalSpace space)
{
    private readonly Mesh mesh = system.Mesh;

    /// <summary>How many sides of its corner hold a component on a wall that removes it.</summary>
    public int WallsAt(CornerNode at)
    {
        int count = 0;
        for (int side = 0; side < 3 && space.Field == FieldKind.Electric; side++)
        {
            count += LiesIn(at, side) && system.Walls[mesh.EdgeOfSide(at.Corner, side)] == Wall.Electric ? 1 : 0;
        }

        return count;
    }

    /// <summary>The node lies on this side, and the component, if any, in it.</summary>
    public bool LiesIn(CornerNode at, int side) => side != at.Component && space.Index(at.Node, side) == 0;

    /// <summary>The node and every other that is the same.</summary>
    public List<CornerNode> Copies(CornerNode first)
    {
        List<CornerNode> copies = [first];
        for (int i = 0; i < 3 * copies.Count; i++)
        {
            if (LiesIn(copies[i / 3], i % 3) && Across(copies[i / 3], i % 3) is { } next && !copies.Contains(next))
            {
                copies.Add(next);
            }
        }

        return copies;
    }

    /// <summary>The side that faces a corner's side, with the corner −1 at a wall.</summary>
    public (int Corner, int Side) Facing(int corner, int side)
    {
        if (space.Field == FieldKind.Magnetic)
        {
            return (corner ^ (side + 1), side);
        }

        int twin = system.Across(mesh.EdgeOfSide(corner, side));
        int other = twin < 0 ? -1 : twin / 4 * 4 + mesh.VerticesOf(twin / 4).IndexOf(mesh.CellVertices[corner]);
        return (other, (other ^ twin) - 1);
    }

    /// <summary>The same node seen from beyond a side; null at a wall. The two axes in the side swap.</summary>
    public CornerNode? Across(CornerNode at, int side)
    {
        var (other, otherSide) = Facing(at.Corner, side);
        if (other < 0)
        {
            return null;
        }

        var (node, component) = (0, -1);
        for (int turn = 1; turn < 3; turn++)
        {
            int axis = (side + turn) % 3, image = (otherSide + 3 - turn) % 3;
            node += space.Index(at.Node, axis) * space.Stride(image);
            component = axis == at.Component ? image : component;
        }

        return new(other, node, component);
    }
}
