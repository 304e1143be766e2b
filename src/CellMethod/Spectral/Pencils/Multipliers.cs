using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The multipliers that make a cell-by-cell vector field tangentially continuous: one for each side function of a
/// half-edge that lies between two cells or on a wall that removes the field. A cell lists its own by
/// corner, side and index.
/// </summary>
internal static class Multipliers
{
    /// <summary>The side functions of one half-edge. None if the space is cell-local.</summary>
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
    /// About the entries of their system's triangular factor, under nested dissection of a plane mesh.
    /// </summary>
    public static double FactorEntries(Mesh mesh, IElement element)
    {
        double perEdge = 2.0 * (element.Order + 1), edges = mesh.CellCount * element.Shape.Corners / 2.0;
        return edges * perEdge * perEdge * Math.Max(3, 1.2 * Math.Log2(edges) - 3.3);
    }

    /// <summary>The global multipliers of this rank's cells, −1 on a natural wall. An edge's are consecutive.</summary>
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
            int side = half % 2, cell = partition.OwnedCells[half / 2 / shape.Corners];
            int edge = system.Mesh.EdgeOfSide(cell * shape.Corners + half / 2 % shape.Corners, side),
                holder = Holder(system, edge);

            // Side 0 is the first half of its directed edge, and so the second half of the twin.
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
    /// For each entry of <see cref="Number"/>, how far its half-edge is drawn from the one that numbers it. The
    /// cell's multiplier is the unknown times that step's phase; its equation takes the conjugate.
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
    /// Jᵀ of one cell: working functions by multipliers. A jump is side 1 of a corner less side 0 of the next.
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

        // So far in the conforming basis, whose coefficients are F⁻¹ times the working ones: Jᵀ ← F⁻ᵀ Jᵀ.
        return space.FromConforming.InverseTransposed() * jumps;
    }

    /// <summary>The directed edge that numbers an edge's multipliers, or −1 if it has none.</summary>
    public static int Holder(WaveSystem system, int edge) => system.Walls[edge] switch
    {
        var wall when wall == Wall.None => Math.Min(edge, system.Across(edge)),
        { Zeroed: FieldKind.Electric } => edge,
        _ => -1,
    };
}
