namespace KiteVerify.Problems.Meshing;

/// <summary>The sets of cells that are connected through edges.</summary>
internal static class MeshParts
{
    /// <summary>The first cell of each part.</summary>
    public static List<int> FirstCells(Mesh mesh)
    {
        int corners = mesh.Shape.Corners;
        bool[] reached = new bool[mesh.CellCount];
        var firstCells = new List<int>();
        var pending = new Queue<int>();
        for (int first = 0; first < reached.Length; first++)
        {
            if (!reached[first])
            {
                firstCells.Add(first);
                Reach(first);
            }

            while (pending.TryDequeue(out int cell))
            {
                foreach (int twin in mesh.Twins.AsSpan(cell * corners, corners))
                {
                    if (twin >= 0 && !reached[twin / corners])
                    {
                        Reach(twin / corners);
                    }
                }
            }
        }

        return firstCells;

        void Reach(int cell)
        {
            reached[cell] = true;
            pending.Enqueue(cell);
        }
    }
}
