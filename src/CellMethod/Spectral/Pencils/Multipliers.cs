using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Numbers the Lagrange multipliers that make a vector field, stored cell by cell, tangentially continuous in the
/// plane. The eigensolver, the frequency domain and the implicit cells all solve for them.
/// A corner, the part of a cell at one vertex, has two sides, each of which is half an edge. There is one multiplier
/// for each function with a trace on such a half-edge, if that lies between two cells or on a wall that sets the
/// tangential field to zero. A cell lists its multipliers by corner, side and index.
/// </summary>
internal static class Multipliers
{
    /// <summary>
    /// Returns the number of multipliers on one half-edge, which is zero if cells share none of the space's functions.
    /// </summary>
    public static int PerSide(IReferenceSpace space)
    {
        int count = 0;
        foreach (DofPlace place in space.Places)
        {
            count = place.Entity is DofEntity.Side0 or DofEntity.Side1 ? Math.Max(count, place.Index + 1) : count;
        }

        return count;
    }

    /// <summary>
    /// Estimates the number of entries in the triangular factor of the multipliers' system, under nested dissection of
    /// a plane mesh.
    /// </summary>
    public static double FactorEntries(Mesh mesh, IElement element)
    {
        double perEdge = 2.0 * (element.Order + 1), edges = mesh.CellCount * element.Shape.Corners / 2.0;
        return edges * perEdge * perEdge * Math.Max(3, 1.2 * Math.Log2(edges) - 3.3);
    }

    /// <summary>
    /// Returns the multipliers that this MPI rank owns, and the global number of each multiplier of each of its cells.
    /// The number is −1 on a wall that leaves the tangential field free. Those of one edge are consecutive.
    /// </summary>
    public static (IndexRange Range, int[] Unknowns) Number(IDiscretization discretization)
    {
        WaveSystem system = discretization.System;
        CellPartition partition = discretization.Partition;
        CellShape shape = system.Mesh.Shape;
        int perSide = PerSide(discretization.Element.Electric);
        int[] counts = new int[partition.Ranks], offsets = new int[system.Walls.Length];
        for (int edge = 0; edge < offsets.Length; edge++)
        {
            if (Holder(system, edge) == edge)
            {
                ref int count = ref counts[partition.Owner(edge / shape.Corners)];
                offsets[edge] = count;
                count = checked(count + 2 * perSide);
            }
        }

        int[] firsts = new int[counts.Length];
        for (int rank = 1; rank < firsts.Length; rank++)
        {
            firsts[rank] = firsts[rank - 1] + counts[rank - 1];
        }

        int[] unknowns = new int[partition.OwnedCells.Length * shape.Corners * 2 * perSide];
        for (int half = 0; half * perSide < unknowns.Length; half++)
        {
            int side = half % 2;
            int corner = half / 2 % shape.Corners;
            int cell = partition.OwnedCells[half / 2 / shape.Corners];
            int edge = system.Mesh.EdgeOfSide(cell * shape.Corners + corner, side);
            int holder = Holder(system, edge);

            // Side 0 is the first half of its directed edge, and so the second half of the neighbour's twin edge.
            int within = (holder == edge ? side : 1 - side) * perSide;
            int first = holder < 0 ? -1 : firsts[partition.Owner(holder / shape.Corners)] + offsets[holder] + within;
            for (int i = 0; i < perSide; i++)
            {
                unknowns[half * perSide + i] = first < 0 ? -1 : first + i;
            }
        }

        return (IndexRange.Of(counts, partition.Rank), unknowns);
    }

    /// <summary>
    /// Returns, for each entry of <see cref="Number"/>, the lattice translation between its half-edge and the one that
    /// numbers it. It is zero except on a periodic boundary. The cell's multiplier is the unknown times the Bloch phase
    /// of that translation, and its equation takes the conjugate phase.
    /// </summary>
    public static LatticeStep[] Steps(IDiscretization discretization)
    {
        WaveSystem system = discretization.System;
        int corners = system.Mesh.Shape.Corners, perSide = PerSide(discretization.Element.Electric);
        int[] cells = discretization.Partition.OwnedCells;
        var steps = new LatticeStep[cells.Length * corners * 2 * perSide];
        for (int half = 0; half * perSide < steps.Length; half++)
        {
            int edge = system.Mesh.EdgeOfSide(cells[half / 2 / corners] * corners + half / 2 % corners, half % 2);
            steps.AsSpan(half * perSide, perSide).Fill(Holder(system, edge) == edge ? default : system.Mesh.Step(edge));
        }

        return steps;
    }

    /// <summary>
    /// Returns Jᵀ of one cell, where J takes the jumps of the tangential field. It has a row for each function of the
    /// working basis and a column for each multiplier. A jump is the trace on side 1 of a corner minus that on side 0
    /// of the next corner around the vertex.
    /// </summary>
    public static DenseMatrix Jumps(IReferenceSpace space, CellShape shape)
    {
        int perSide = PerSide(space);
        var jumps = new DenseMatrix(space.Size, shape.Corners * 2 * perSide);
        for (int i = 0; i < space.Size; i++)
        {
            var (entity, corner, index) = space.Places[i];
            if (entity is DofEntity.Side0 or DofEntity.Side1)
            {
                jumps[i, (2 * corner + (entity == DofEntity.Side0 ? 0 : 1)) * perSide + index] =
                    entity == DofEntity.Side0 ? -1 : 1;
            }
        }

        // So far the rows belong to the conforming basis, whose functions neighbours share. Its coefficients are F⁻¹
        // times the working ones, with F = FromConforming, so Jᵀ becomes F⁻ᵀ Jᵀ.
        return space.FromConforming.InverseTransposed() * jumps;
    }

    /// <summary>Returns which of an edge's two directed edges numbers its multipliers, or −1 if it has none.</summary>
    public static int Holder(WaveSystem system, int edge) => system.Walls[edge] switch
    {
        var wall when wall == Wall.None => Math.Min(edge, system.Across(edge)),
        { Zeroed: FieldKind.Electric } => edge,
        _ => -1,
    };
}
