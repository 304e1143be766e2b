using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

internal enum SweepAction : byte
{
    /// <summary>Update a batch's vector corner by corner and put its traces in its slot.</summary>
    Begin,

    /// <summary>Solve a group of uniform fans.</summary>
    SolveGroup,

    /// <summary>Solve a group of fans that have a dense corner or an absorbing wall.</summary>
    SolveDense,

    /// <summary>Correct a batch's vector with the multipliers, then update its scalar.</summary>
    Finish,
}

/// <param name="Action">What to do.</param>
/// <param name="Kind">Of the batch.</param>
/// <param name="Target">The batch, or the index of the group.</param>
/// <param name="Slot">The batch's trace slot.</param>
internal readonly record struct SweepStep(SweepAction Action, CellKind Kind, int Target, int Slot);

/// <summary>Fans with equally many half-edges that one worker solves together.</summary>
internal sealed record FanGroup(int Worker, int Rows, int[] Fans);
