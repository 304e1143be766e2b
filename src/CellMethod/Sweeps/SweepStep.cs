using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// The kinds of step in a pass over the mesh, which updates the electric field u and the magnetic field f. A batch is a
/// group of cells, one in each SIMD lane. A corner is the part of a cell at one vertex, and a fan is all corners around
/// a vertex. Solving a fan finds what makes u tangentially continuous between its corners.
/// </summary>
internal enum SweepAction : byte
{
    /// <summary>Update a batch's u corner by corner, and store its traces (its values on the corners' sides).</summary>
    Begin,

    /// <summary>Solve a group of fans whose cells are straight and of constant material.</summary>
    SolveGroup,

    /// <summary>
    /// Solve a group of fans that have a corner with a dense mass or an absorbing wall, or one fan of tetrahedra.
    /// </summary>
    SolveDense,

    /// <summary>Make a batch's u continuous with what was solved, then update its f.</summary>
    Finish,
}

/// <summary>One entry in the list of work that <see cref="SweepOrder"/> plans for a thread.</summary>
/// <param name="Action">What to do.</param>
/// <param name="Kind">The kind of the batch's cells, if the step begins or finishes a batch.</param>
/// <param name="Target">The batch, or the index of the group of fans.</param>
/// <param name="Slot">The slot of memory that holds the batch's traces.</param>
internal readonly record struct SweepStep(SweepAction Action, CellKind Kind, int Target, int Slot);
