namespace KiteVerify.Abstractions.Meshes;

/// <summary>
/// Finds the connected components ("parts") of a mesh by breadth-first search. Two cells are connected if they share a
/// facet, which is an edge or, in space, a face.
/// </summary>
internal static class MeshParts
{
    /// <summary>Returns the lowest cell of each part.</summary>
    public static List<int> FirstCells(Mesh mesh) =>
        Of(mesh, edge => mesh.Twins[edge]).ConvertAll(part => part[0]);

    /// <summary>Returns the cells of each part, with the lowest cell first.</summary>
    /// <param name="across">Gives the neighbouring cell's facet that a facet leads to, or −1 if there is none.</param>
    public static List<List<int>> Of(Mesh mesh, Func<int, int> across)
    {
        int corners = mesh.Shape.Corners;
        bool[] reached = new bool[mesh.CellCount];
        var parts = new List<List<int>>();
        for (int first = 0; first >= 0; first = Array.IndexOf(reached, false, first))
        {
            List<int> part = [first];
            reached[first] = true;
            for (int side = 0; side < part.Count * corners; side++)
            {
                int twin = across(part[side / corners] * corners + side % corners);
                if (twin >= 0 && !reached[twin / corners])
                {
                    reached[twin / corners] = true;
                    part.Add(twin / corners);
                }
            }

            parts.Add(part);
        }

        return parts;
    }
}
