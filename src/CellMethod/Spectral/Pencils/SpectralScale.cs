namespace KiteVerify.CellMethod.Spectral;

/// <summary>Rough measures of a system's spectrum, from which all shifts and tolerances take their unit.</summary>
/// <param name="Lowest">(π c / diameter)², with the mean speed: about the lowest eigenvalue that is not zero.</param>
/// <param name="Spacing">The mean distance between eigenvalues, by Weyl's law.</param>
/// <param name="ZeroModes">The connected parts on which no wall pins the scalar field.</param>
internal readonly record struct SpectralScale(double Lowest, double Spacing, int ZeroModes)
{
    public static SpectralScale Of(WaveSystem system)
    {
        Mesh mesh = system.Mesh;
        double area = 0, weightedArea = 0, diameter = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Point centre = mesh.Centre(cell);
            double cellArea = mesh.CornerFrame(cell, 0).Determinant * (mesh.Shape.Corners - 2) / 2;
            Medium medium = system.Media[cell];
            area += cellArea;
            weightedArea += cellArea * medium.ScalarMass.At(centre) * Math.Sqrt(medium.VectorMass.At(centre).Determinant);
        }

        int zeroModes = 0;
        bool[] seen = new bool[mesh.CellCount];
        for (int cell = 0; cell < seen.Length; cell++)
        {
            if (!seen[cell])
            {
                var (extent, pinned) = ExplorePart(system, cell, seen);
                diameter = Math.Max(diameter, extent);
                zeroModes += pinned ? 0 : 1;
            }
        }

        return new(Math.PI * Math.PI * area / weightedArea / (diameter * diameter), 4 * Math.PI / weightedArea, zeroModes);
    }

    private static (double Extent, bool Pinned) ExplorePart(WaveSystem system, int start, bool[] seen)
    {
        int corners = system.Mesh.Shape.Corners;
        Point origin = system.Mesh.Vertex(start, 0);
        double extent = 0;
        bool pinned = false;
        List<int> pending = [start];
        seen[start] = true;
        for (int next = 0; next < pending.Count; next++)
        {
            for (int corner = 0; corner < corners; corner++)
            {
                int edge = pending[next] * corners + corner, twin = system.Across(edge);
                extent = Math.Max(extent, (system.Mesh.Vertex(pending[next], corner) - origin).Length);
                pinned |= system.Walls[edge] is not (Wall.None or Wall.VectorZero);
                if (twin >= 0 && !seen[twin / corners])
                {
                    seen[twin / corners] = true;
                    pending.Add(twin / corners);
                }
            }
        }

        return (extent, pinned);
    }
}
