namespace KiteVerify.CellMethod;

internal enum SweepAction : byte
{
    /// <summary>Update a block's vector corner by corner and put its traces in its slot.</summary>
    Begin,

    /// <summary>Solve a batch of uniform fans.</summary>
    SolveBatch,

    /// <summary>Solve a fan that has a dense corner or an absorbing wall.</summary>
    SolveDense,

    /// <summary>Correct a block's vector with the multipliers, then update its scalar.</summary>
    Finish,
}

/// <param name="Action">What to do.</param>
/// <param name="Kind">Of the block.</param>
/// <param name="Target">The block, or the index of the batch or the dense fan.</param>
/// <param name="Slot">The block's trace slot.</param>
internal readonly record struct SweepStep(SweepAction Action, CellKind Kind, int Target, int Slot);

/// <summary>Fans with equally many half-edges that one worker solves together.</summary>
internal sealed record FanBatch(int Worker, int Rows, int[] Fans);
