namespace KiteVerify.Abstractions.Spaces;

/// <summary>
/// Gives access, cell by cell, to the electric and the magnetic field of a solution: the state of a run at one instant,
/// or one mode. Only the cells that this MPI rank owns can be read.
/// </summary>
internal interface ICellFields
{
    IDiscretization Discretization { get; }

    /// <summary>
    /// Fills in the coefficients of a field on an owned cell, in the basis in which the element stores its fields (its
    /// "working basis").
    /// </summary>
    void Read(FieldKind field, int cell, Span<double> coefficients);
}
