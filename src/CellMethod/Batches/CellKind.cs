using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// What a cell needs in a time step beyond the plain kernel, which handles straight cells of constant, lossless
/// material. Cells are stepped in batches, one cell in each SIMD lane. The cells of a batch are all of one kind, so
/// only the cells that need a feature pay for it.
/// </summary>
/// <remarks>
/// Most flags come in pairs, for the electric field u and the magnetic field f. Dense: the local mass is a full matrix,
/// as in a curved cell or where the material varies. Lossy: the cell conducts or lies on an absorbing wall. Sourced: a
/// source acts in it. Dispersive: its medium has Drude or Lorentz poles.
/// </remarks>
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

    /// <summary>The cell lies in the perfectly matched layer or touches it.</summary>
    Layer = 64,

    /// <summary>
    /// The cell has the flag <see cref="Layer"/> but only touches the stretched cells. The layer damps the rough part
    /// of its f and does no more.
    /// </summary>
    NearLayer = 128,

    /// <summary>The cell lies on an absorbing wall, and its mass of u is not dense.</summary>
    Absorbing = 256,
    DispersiveElectric = 512,
    DispersiveMagnetic = 1024,

    /// <summary>The cell lies on a wall on which a source prescribes the tangential u.</summary>
    MovingWall = 2048,

    /// <summary>The cell's f is stepped by the trapezoidal rule, at the same instants as u.</summary>
    Implicit = 4096,

    /// <summary>
    /// The cell is implicit or shares a vertex with an implicit cell. Its step is corrected after the explicit pass
    /// over the mesh.
    /// </summary>
    NearImplicit = 8192,

    /// <summary>
    /// The cell is curved. This keeps it apart from straight cells whose material is a formula, because their masses
    /// have a cheaper form.
    /// </summary>
    Curved = 16384,

    /// <summary>
    /// The cell is straight, has a constant medium without poles, and the matched layer stretches it along one axis
    /// alone.
    /// </summary>
    LayerSide = 32768,
}

/// <summary>
/// Picks the flags of <see cref="CellKind"/> that belong to a field, and classifies the cells of a mesh.
/// </summary>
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

    /// <summary>Returns the flags that give a field's equation a load, which is any term beside the curl.</summary>
    public static CellKind Loaded(FieldKind field) =>
        Lossy(field) | Sourced(field) | Dispersive(field) | CellKind.Layer;

    public static bool HasAny(this CellKind kind, CellKind of) => (kind & of) != 0;

    /// <summary>Tells whether a cell reaches into the matched layer, rather than only touching it.</summary>
    public static bool IsStretched(this CellKind kind) =>
        (kind & (CellKind.Layer | CellKind.NearLayer)) == CellKind.Layer;

    /// <summary>Returns, for each cell of the mesh, the flags that follow from geometry, media and walls.</summary>
    public static CellKind[] Classify(WaveSystem system, IElement element)
    {
        var kinds = new CellKind[system.Mesh.CellCount];
        bool hasSimpleMass = element.Electric is NodalSpace
            || (element.Electric.IsOrthonormal && element.Magnetic.IsOrthonormal);
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            var integrals = new CornerIntegrals(system, element, field);
            for (int cell = 0; cell < kinds.Length; cell++)
            {
                bool dense = !hasSimpleMass || !integrals.IsUniform(cell);
                kinds[cell] |= (dense ? Dense(field) : integrals.Absorbs(cell) ? CellKind.Absorbing : 0)
                    | (integrals.IsLossy(cell) ? Lossy(field) : 0)
                    | (system.Mesh.IsCurved(cell) ? CellKind.Curved : 0)
                    | (system.Media[cell].Poles(field).Length > 0 ? Dispersive(field) : 0);
            }
        }

        const CellKind Uneven = CellKind.DenseElectric | CellKind.DenseMagnetic
            | CellKind.DispersiveElectric | CellKind.DispersiveMagnetic;
        if (system is { Layer: BoxLayer { IsFormat1: false } box, Mesh.Dimension: 2 })
        {
            for (int cell = 0; cell < kinds.Length; cell++)
            {
                var (alongX, alongY) = LayerCells.Axes(system.Mesh, box, cell);
                if (alongX != alongY && !kinds[cell].HasAny(Uneven))
                {
                    kinds[cell] |= CellKind.LayerSide;
                }
            }
        }

        return kinds;
    }
}
