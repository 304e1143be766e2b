namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Finds the dual cells of a plane mesh, which are called fans. A corner is the part of a cell at one vertex, and a fan
/// lists the corners around a vertex counter-clockwise, so that side 1 of one faces side 0 of the next. A fan is
/// closed, or runs from wall to wall. Thin walls inside the mesh and pinched boundaries give one vertex several fans.
/// A corner has the index cell × corners per cell + corner, which is also the index of the edge on its side 0.
/// </summary>
internal sealed class VertexFans
{
    private readonly WaveSystem system;
    private readonly int[] corners;
    private readonly List<int> starts = [0];
    private readonly int[] fanOfCorner;
    private readonly LatticeStep[]? steps;

    public VertexFans(WaveSystem system)
    {
        this.system = system;
        corners = new int[system.Mesh.CellVertices.Length];
        fanOfCorner = new int[corners.Length];
        Array.Fill(fanOfCorner, -1);
        steps = system.Mesh.Seams is null ? null : new LatticeStep[corners.Length];

        // Open fans come first, since each must be walked from the wall at which it begins.
        foreach (bool open in (ReadOnlySpan<bool>)[true, false])
        {
            for (int corner = 0; corner < corners.Length; corner++)
            {
                if (fanOfCorner[corner] < 0 && (!open || system.Across(corner) < 0))
                {
                    Walk(corner);
                }
            }
        }
    }

    public int Count => starts.Count - 1;

    /// <summary>Returns the indices of a fan's corners, in order.</summary>
    public ReadOnlySpan<int> this[int fan] => corners.AsSpan(starts[fan], starts[fan + 1] - starts[fan]);

    public int FanOf(int corner) => fanOfCorner[corner];

    /// <summary>
    /// Returns the lattice translation from the vertex of the fan's first corner to that of this corner, as they are
    /// drawn. It is zero unless the fan crosses a periodic boundary.
    /// </summary>
    public LatticeStep Step(int corner) => steps?[corner] ?? default;

    public bool IsClosed(int fan) => FirstWall(fan) == Wall.None;

    /// <summary>Returns the wall on side 0 of a fan's first corner.</summary>
    public Wall FirstWall(int fan) => system.Walls[this[fan][0]];

    /// <summary>Returns the wall on side 1 of a fan's last corner.</summary>
    public Wall LastWall(int fan) => system.Walls[system.Mesh.EdgeOfSide(this[fan][^1], 1)];

    /// <summary>Returns the corner whose side 0 faces this corner's side 1, or −1 at a wall.</summary>
    public int Next(int corner) => system.Across(system.Mesh.EdgeOfSide(corner, 1));

    /// <summary>
    /// Appends the fan that begins at a corner, by walking around the vertex to a wall or back to the start.
    /// </summary>
    private void Walk(int first)
    {
        int filled = starts[^1];
        LatticeStep step = default;
        for (int corner = first; corner >= 0 && fanOfCorner[corner] < 0; corner = Next(corner))
        {
            fanOfCorner[corner] = Count;
            corners[filled] = corner;
            filled++;
            steps?[corner] = step;
            step += -system.Mesh.Step(system.Mesh.EdgeOfSide(corner, 1));
        }

        starts.Add(filled);
    }
}
