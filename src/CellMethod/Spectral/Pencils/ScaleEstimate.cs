using KiteVerify.Algebra.Search;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>The scale of a system's spectrum, from its size, its media and its topology.</summary>
internal static class ScaleEstimate
{
    extension(SpectralScale)
    {
        /// <summary>
        /// The lowest eigenvalue as (π c / diameter)² with the mean speed, the spacing by Weyl's law, and a zero mode
        /// for each connected part on which neither a wall nor a Bloch phase pins the scalar field.
        /// </summary>
        public static SpectralScale Of(WaveSystem system)
        {
            Mesh mesh = system.Mesh;
            if (mesh.Dimension == 3)
            {
                return OfSolid(system);
            }

            double area = 0, weightedArea = 0, diameter = 0;
            int zeroModes = 0;
            foreach (List<int> part in MeshParts.Of(mesh, system.Across))
            {
                bool pinned = system.HasPhases && Winds(system, part);
                foreach (int cell in part)
                {
                    Point centre = mesh.Centre(cell);
                    double cellArea = mesh.CornerFrame(cell, 0).Determinant * (mesh.Shape.Corners - 2) / 2;
                    Medium medium = system.Media[cell];
                    area += cellArea;
                    Matrix3 epsilon = medium.Permittivity.At(centre);
                    weightedArea +=
                        cellArea * medium.Permeability.At(centre).ZZ * Math.Sqrt(epsilon.X.CrossZ(epsilon.Y));
                    for (int corner = 0; corner < mesh.Shape.Corners; corner++)
                    {
                        diameter = Math.Max(diameter, (mesh.Vertex(cell, corner) - mesh.Vertex(part[0], 0)).Length);
                        pinned |= system.Walls[cell * mesh.Shape.Corners + corner].IsNatural;
                    }
                }

                zeroModes += pinned ? 0 : 1;
            }

            double lowest = Math.PI * Math.PI * area / weightedArea / (diameter * diameter);
            return new(lowest, 4 * Math.PI / weightedArea, zeroModes);
        }
    }

    /// <summary>Below ω a solid has ω³ ∫ (ε μ)^(3/2) / (3π²) modes. Its zero modes are never reported.</summary>
    private static SpectralScale OfSolid(WaveSystem system)
    {
        Mesh mesh = system.Mesh;
        double volume = 0, weighted = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Point centre = mesh.Centre(cell);
            Medium medium = system.Media[cell];
            double cellVolume = mesh.CornerFrame(cell, 0).Determinant / 6;
            volume += cellVolume;
            weighted += cellVolume * Math.Sqrt(
                medium.Permittivity.At(centre).Determinant * medium.Permeability.At(centre).Determinant);
        }

        var (min, max) = mesh.BoundingBox();
        double lowest = Math.Pow(Math.PI / (max - min).Length * Math.Cbrt(volume / weighted), 2);
        return new(lowest, Math.Pow(3 * Math.PI * Math.PI / weighted, 2.0 / 3), 0) { Dimension = 3 };
    }

    /// <summary>
    /// Some way through the part returns to its start with a phase, so that no field is constant on it.
    /// </summary>
    private static bool Winds(WaveSystem system, List<int> part)
    {
        int corners = system.Mesh.Shape.Corners;
        var places = new LatticeStep?[system.Mesh.CellCount];
        places[part[0]] = default(LatticeStep);
        foreach (int cell in part)
        {
            for (int facet = cell * corners; facet < (cell + 1) * corners; facet++)
            {
                if (system.Across(facet) is >= 0 and int twin)
                {
                    LatticeStep place = places[cell]!.Value + system.Mesh.Step(facet);
                    if ((place + -(places[twin / corners] ??= place)).Phase(system.Bloch) != 1)
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }
}
