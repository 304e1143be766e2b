using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>An upper estimate of a stepper's memory on one rank, from the sizes alone.</summary>
internal static class SteppingMemory
{
    /// <summary>Indices over the whole mesh, and what set-up holds for a while.</summary>
    private const int BytesPerMeshCell = 160;

    /// <summary>Γ, M and the vertex systems of a plain cell, in doubles.</summary>
    private const int Geometry = 36;

    /// <summary>
    /// A sparse entry takes 12 bytes, and its matrix exists up to three times over while it is built and handed on.
    /// </summary>
    private const double DoublesPerSparseEntry = 4.5;

    public static long Estimate(SteppingSetup setup)
    {
        IDiscretization discretization = setup.Discretization;
        double doubles = discretization.Partition.OwnedCells.CountBy(cell => setup.Kinds[cell])
            .Sum(kind => kind.Value * Doubles(setup, kind.Key));
        doubles *= discretization.System.HasPhases ? 2 : 1;
        return (long)(sizeof(double) * doubles) + (long)BytesPerMeshCell * discretization.System.Mesh.CellCount;
    }

    private static double Doubles(SteppingSetup setup, CellKind kind)
    {
        IElement element = setup.Discretization.Element;
        if (element.Electric is NodalSpace nodal)
        {
            return OfTetrahedron(setup, kind, nodal);
        }

        double points = element.Shape.Corners * Math.Pow(element.Order + 1, 2);
        double doubles = Geometry + element.Magnetic.Size + (!kind.HasAny(CellKind.Layer) ? 0
            : kind.HasAny(CellKind.LayerSide) ? Math.Pow(element.Magnetic.Size + 5, 2) : 15 * points)
            + (!setup.IsMatrixFree ? DoublesPerSparseEntry * element.Curl.Values.Length : 0);
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            IReferenceSpace space = element.Space(field);
            double local = (double)space.Size * space.Support(0).Count;
            bool lossy = kind.HasAny(CellKinds.Lossy(field)), onCells = space.Support(0).Count == space.Size;
            doubles += space.Size * (setup.Scheme.IsLeapfrog ? 1 : 2)
                + (kind.HasAny(CellKinds.Loaded(field)) ? 3 * space.Size : 0);
            doubles += kind.HasAny(CellKinds.Dense(field)) ? local * (lossy ? 1.75 : 1.25)
                : lossy && kind.HasAny(CellKind.Absorbing) ? local : 0;
            if (kind.HasAny(CellKinds.Dispersive(field)))
            {
                int poles = setup.Discretization.System.Media.Max(medium => medium.Poles(field).Length);
                doubles += (2 * poles + 4) * (space.Size + (kind.IsStretched() ? 2 * points : 0))
                    + (kind.HasAny(CellKinds.Dense(field)) ? 0.6 * local : 0);
            }

            doubles += kind.HasAny(CellKinds.Sourced(field))
                && setup.Sources.Any(source => source.Source is GeneralSource) ? 18 * points : 0;

            // A dual cell has about six corners, each with a dense batch for every other.
            doubles += !setup.IsMatrixFree ? DoublesPerSparseEntry * local * (onCells ? 2 : 5) : 0;
        }

        // A wide cluster's factor is some times larger, and exists twice while it is made.
        double share = kind.HasAny(CellKind.Implicit) ? 4 : kind.HasAny(CellKind.NearImplicit) ? 1 : 0;
        return doubles + share * ImplicitCells.DoublesPerCell(element);
    }

    // In fields of a cell: the three that are kept, the inverse masses of shared nodes with their indices, and the
    // slots of a sweep. A matrix on every node is two fields.
    private static double OfTetrahedron(SteppingSetup setup, CellKind kind, NodalSpace space)
    {
        double fields = 4 + 5.0 * space.SharedNodes.Length / space.NodeCount + (setup.Scheme.IsLeapfrog ? 0 : 2);
        fields += kind.HasAny(CellKind.MovingWall) ? 6 : 0;
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            bool lossy = kind.HasAny(CellKinds.Lossy(field));
            fields += kind.HasAny(CellKinds.Dense(field) | CellKind.Absorbing) ? lossy ? 6 : 4 : lossy ? 1 : 0;
            fields += !kind.HasAny(CellKinds.Sourced(field)) ? 0
                : setup.Sources.Any(source => source.Source is GeneralSource) ? 7 : 2;
        }

        return Geometry * 4
            + space.Size * (fields + (setup.IsMatrixFree ? 0 : DoublesPerSparseEntry * (2 * space.NodeCount + 20)));
    }
}
