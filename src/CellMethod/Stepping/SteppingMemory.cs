using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Gives an upper estimate of the memory that a time stepper will need on one MPI rank, from the sizes alone and before
/// anything is built. It adds up, for each kind of cell, the fields, the local matrices and the states of sources,
/// poles and the matched layer.
/// </summary>
internal static class SteppingMemory
{
    /// <summary>The bytes for each cell of the whole mesh: indices, and what the set-up holds for a while.</summary>
    private const int BytesPerMeshCell = 160;

    /// <summary>
    /// The doubles that a plain cell needs for its masses, their inverses and the linear systems at its vertices.
    /// </summary>
    private const int Geometry = 36;

    /// <summary>
    /// A sparse entry takes 12 bytes, and its matrix exists up to three times over while it is built and handed on.
    /// </summary>
    private const double DoublesPerSparseEntry = 4.5;

    /// <summary>Returns the estimate in bytes.</summary>
    public static long Estimate(SteppingSetup setup)
    {
        IDiscretization discretization = setup.Discretization;
        double doubles = discretization.Partition.OwnedCells.CountBy(cell => setup.Kinds[cell])
            .Sum(kind => kind.Value * Doubles(setup, kind.Key));

        // With Bloch phases the fields have a real and an imaginary part.
        doubles *= discretization.System.HasPhases ? 2 : 1;
        return (long)(sizeof(double) * doubles) + (long)BytesPerMeshCell * discretization.System.Mesh.CellCount;
    }

    /// <summary>Returns the number of doubles that one cell of the given kind needs.</summary>
    private static double Doubles(SteppingSetup setup, CellKind kind)
    {
        IElement element = setup.Discretization.Element;
        if (element.Electric is NodalSpace nodal)
        {
            return OfTetrahedron(setup, kind, nodal);
        }

        double points = element.Shape.Corners * Math.Pow(element.Order + 1, 2);
        double ofLayer = 0;
        if (kind.HasAny(CellKind.Layer))
        {
            ofLayer = kind.HasAny(CellKind.LayerSide) ? Math.Pow(element.Magnetic.Size + 5, 2) : 15 * points;
        }

        double ofAssembledCurl = setup.IsMatrixFree ? 0 : DoublesPerSparseEntry * element.Curl.Values.Length;
        double doubles = Geometry + element.Magnetic.Size + ofLayer + ofAssembledCurl;
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            IReferenceSpace space = element.Space(field);
            double massEntries = (double)space.Size * space.Support(0).Count;
            bool lossy = kind.HasAny(CellKinds.Lossy(field)), onCells = space.Support(0).Count == space.Size;
            doubles += space.Size * (setup.Scheme.IsLeapfrog ? 1 : 2)
                + (kind.HasAny(CellKinds.Loaded(field)) ? 3 * space.Size : 0);
            if (kind.HasAny(CellKinds.Dense(field)))
            {
                doubles += massEntries * (lossy ? 1.75 : 1.25);
            }
            else if (lossy && kind.HasAny(CellKind.Absorbing))
            {
                doubles += massEntries;
            }

            if (kind.HasAny(CellKinds.Dispersive(field)))
            {
                int poles = setup.Discretization.System.Media.Max(medium => medium.Poles(field).Length);
                doubles += (2 * poles + 4) * (space.Size + (kind.IsStretched() ? 2 * points : 0))
                    + (kind.HasAny(CellKinds.Dense(field)) ? 0.6 * massEntries : 0);
            }

            if (kind.HasAny(CellKinds.Sourced(field)) && setup.Sources.Any(source => source.Source is GeneralSource))
            {
                doubles += 18 * points;
            }

            if (!setup.IsMatrixFree)
            {
                // About six cells meet at a vertex, and the assembled inverse mass couples each with every other.
                doubles += DoublesPerSparseEntry * massEntries * (onCells ? 2 : 5);
            }
        }

        // The factor of a wide cluster of implicit cells is several times larger, and exists twice while it is made.
        double share = kind.HasAny(CellKind.Implicit) ? 4 : kind.HasAny(CellKind.NearImplicit) ? 1 : 0;
        return doubles + share * ImplicitCells.DoublesPerCell(element);
    }

    /// <summary>
    /// Returns the number of doubles for a tetrahedron. It counts in units of one field of a cell: the three fields
    /// that are kept, the inverse masses of shared nodes with their indices, and the scratch space of a pass over the
    /// mesh. A matrix on every node takes as much as two fields.
    /// </summary>
    private static double OfTetrahedron(SteppingSetup setup, CellKind kind, NodalSpace space)
    {
        double fields = 4 + 5.0 * space.SharedNodes.Length / space.NodeCount + (setup.Scheme.IsLeapfrog ? 0 : 2);
        fields += kind.HasAny(CellKind.MovingWall) ? 6 : 0;
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            bool lossy = kind.HasAny(CellKinds.Lossy(field));
            if (kind.HasAny(CellKinds.Dense(field) | CellKind.Absorbing))
            {
                fields += lossy ? 6 : 4;
            }
            else if (lossy)
            {
                fields += 1;
            }

            if (kind.HasAny(CellKinds.Sourced(field)))
            {
                fields += setup.Sources.Any(source => source.Source is GeneralSource) ? 7 : 2;
            }
        }

        return Geometry * 4
            + space.Size * (fields + (setup.IsMatrixFree ? 0 : DoublesPerSparseEntry * (2 * space.NodeCount + 20)));
    }
}
