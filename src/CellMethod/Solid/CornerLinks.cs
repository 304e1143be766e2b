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

    /// <summary>The same node seen from beyond a side; null at a wall. An axis keeps the vertex that it points to.</summary>
    public CornerNode? Across(CornerNode at, int side)
    {
        int other = at.Corner ^ (side + 1);
        if (space.Field == FieldKind.Electric)
        {
            int twin = system.Across(mesh.EdgeOfSide(at.Corner, side));
            if (twin < 0)
            {
                return null;
            }

            other = twin / 4 * 4 + mesh.VerticesOf(twin / 4).IndexOf(mesh.CellVertices[at.Corner]);
        }

        var (node, component) = (0, -1);
        for (int axis = (side + 1) % 3; axis != side; axis = (axis + 1) % 3)
        {
            int toward = mesh.VerticesOf(other / 4).IndexOf(mesh.CellVertices[at.Corner ^ (axis + 1)]);
            int image = ((other % 4) ^ toward) - 1;
            node += space.Index(at.Node, axis) * space.Stride(image);
            component = axis == at.Component ? image : component;
        }

        return new(other, node, component);
    }
}
