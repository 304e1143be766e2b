using KiteVerify.Algebra.Search;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Estimates the scale of a system's eigenvalues ω² from its size, its media and its topology, without solving
/// anything. The eigensolver takes its shifts and tolerances from that scale.
/// </summary>
internal static class ScaleEstimate
{
    extension(SpectralScale)
    {
        /// <summary>
        /// Estimates the lowest eigenvalue as (π c / diameter)² with the mean wave speed c, and the spacing by Weyl's
        /// law. It counts a zero mode for each connected part on which neither a wall nor a Bloch phase rules out a
        /// constant scalar field.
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

    /// <summary>
    /// Estimates the scale in three dimensions, where Weyl's law gives ω³ ∫ (ε μ)^(3/2) / (3π²) modes below ω. Zero
    /// modes are never reported there.
    /// </summary>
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
    /// Tells whether some closed loop through a connected part gathers a Bloch phase other than 1, so that no field can
    /// be constant on the part.
    /// </summary>
    private static bool Winds(WaveSystem system, List<int> part)
    {
        int corners = system.Mesh.Shape.Corners;

        // Each cell gets the lattice translation at which the walk first reaches it.
        var places = new LatticeStep?[system.Mesh.CellCount];
        places[part[0]] = default(LatticeStep);
        foreach (int cell in part)
        {
            for (int facet = cell * corners; facet < (cell + 1) * corners; facet++)
            {
                int twin = system.Across(facet);
                if (twin >= 0)
                {
                    LatticeStep place = places[cell]!.Value + system.Mesh.Step(facet);
                    LatticeStep firstPlace = places[twin / corners] ?? place;
                    places[twin / corners] = firstPlace;
                    if ((place + -firstPlace).Phase(system.Bloch) != 1)
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }
}
