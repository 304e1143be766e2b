using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// What a cell needs beyond the plain kernel. The cells of a batch are all of one kind, so only those concerned pay.
/// </summary>
[Flags]
internal enum CellKind : ushort
{
    Plain = 0,
    DenseElectric = 1,
    DenseMagnetic = 2,
    LossyElectric = 4,
    LossyMagnetic = 8,
    SourcedElectric = 16,
    SourcedMagnetic = 32,
    Layer = 64,

    /// <summary>A cell of the layer that only touches the stretched ones: it is smoothed and no more.</summary>
    NearLayer = 128,

    /// <summary>On an absorbing wall, with a vector mass that is not dense.</summary>
    Absorbing = 256,
    DispersiveElectric = 512,
    DispersiveMagnetic = 1024,

    /// <summary>On a wall whose tangential u a source prescribes.</summary>
    MovingWall = 2048,

    /// <summary>Its f is stepped by the trapezoidal rule, at u's instants.</summary>
    Implicit = 4096,

    /// <summary>Implicit, or at a vertex of an implicit cell: its step is corrected after the sweep.</summary>
    NearImplicit = 8192,

    /// <summary>Kept apart from straight cells with a formula, whose masses have a cheaper form.</summary>
    Curved = 16384,

    /// <summary>A uniform cell without poles that the layer stretches along one axis alone.</summary>
    LayerSide = 32768,
}

internal static class CellKinds
{
    public static CellKind Dense(FieldKind field) =>
        field == FieldKind.Electric ? CellKind.DenseElectric : CellKind.DenseMagnetic;

    public static CellKind Lossy(FieldKind field) =>
        field == FieldKind.Electric ? CellKind.LossyElectric : CellKind.LossyMagnetic;

    public static CellKind Sourced(FieldKind field) =>
        field == FieldKind.Electric ? CellKind.SourcedElectric : CellKind.SourcedMagnetic;

    public static CellKind Dispersive(FieldKind field) =>
        field == FieldKind.Electric ? CellKind.DispersiveElectric : CellKind.DispersiveMagnetic;

    public static CellKind Loaded(FieldKind field) =>
        Lossy(field) | Sourced(field) | Dispersive(field) | CellKind.Layer;

    public static bool HasAny(this CellKind kind, CellKind of) => (kind & of) != 0;

    public static bool IsStretched(this CellKind kind) =>
        (kind & (CellKind.Layer | CellKind.NearLayer)) == CellKind.Layer;

    /// <summary>The kinds that follow from geometry, media and walls.</summary>
    public static CellKind[] Classify(WaveSystem system, IElement element)
    {
        var kinds = new CellKind[system.Mesh.CellCount];
        bool weighted = element.Electric is NodalSpace
            || (element.Electric.IsOrthonormal && element.Magnetic.IsOrthonormal);
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            var integrals = new CornerIntegrals(system, element, field);
            for (int cell = 0; cell < kinds.Length; cell++)
            {
                bool dense = !weighted || !integrals.IsUniform(cell);
                kinds[cell] |= (dense ? Dense(field) : integrals.Absorbs(cell) ? CellKind.Absorbing : 0)
                    | (integrals.IsLossy(cell) ? Lossy(field) : 0)
                    | (system.Mesh.IsCurved(cell) ? CellKind.Curved : 0)
                    | (system.Media[cell].Poles(field).Length > 0 ? Dispersive(field) : 0);
            }
        }

        const CellKind Uneven = CellKind.DenseElectric | CellKind.DenseMagnetic
            | CellKind.DispersiveElectric | CellKind.DispersiveMagnetic;
        for (int cell = 0;
            cell < kinds.Length && system is { Layer: BoxLayer { IsFormat1: false } box, Mesh.Dimension: 2 }; cell++)
        {
            var (alongX, alongY) = LayerCells.Axes(system.Mesh, box, cell);
            kinds[cell] |= alongX != alongY && !kinds[cell].HasAny(Uneven) ? CellKind.LayerSide : 0;
        }

        return kinds;
    }
}
