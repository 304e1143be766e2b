using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Sweeps;

internal enum SweepAction : byte
{
    /// <summary>Update a batch's u corner by corner and put its traces in its slot.</summary>
    Begin,

    /// <summary>Solve a group of uniform fans.</summary>
    SolveGroup,

    /// <summary>Solve a group of fans that have a dense corner or an absorbing wall, or a dual cell in space.</summary>
    SolveDense,

    /// <summary>Make a batch's u continuous with what was solved, then update its f.</summary>
    Finish,
}

/// <param name="Action">What to do.</param>
/// <param name="Kind">Of the batch.</param>
/// <param name="Target">The batch, or the index of the group.</param>
/// <param name="Slot">The batch's trace slot.</param>
internal readonly record struct SweepStep(SweepAction Action, CellKind Kind, int Target, int Slot);
