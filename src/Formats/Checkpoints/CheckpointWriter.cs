using System.IO.Hashing;
using System.Runtime.InteropServices;
using KiteVerify.Formats.Files;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// Writes the <see cref="CheckpointFile"/> of a time-domain run. The MPI ranks send the states of their cells to rank
/// 0, which writes the file. They do so in chunks of a few cells, so that no rank holds the whole state.
/// </summary>
internal sealed class CheckpointWriter : IDisposable
{
    private const int CellsPerChunk = 512;

    // The file is null on the ranks that do not write. Bytes wait in "pending" until they are hashed and written.
    private readonly AtomicFile? file;
    private readonly BinaryWriter pending = new(new MemoryStream());
    private readonly XxHash128 checksum = new();
    private readonly List<double> owned = [];

    private CheckpointWriter(ResultFolder folder) =>
        file = folder.IsWriter ? new(folder.PathOf(CheckpointFile.Name)) : null;

    /// <summary>
    /// Writes a checkpoint into a run's folder. Every MPI rank must call this. The file is on the disk when any rank
    /// returns.
    /// </summary>
    public static void Write(ResultFolder folder, CheckpointHeader header, Simulation run)
    {
        using var writer = new CheckpointWriter(folder);
        writer.pending.Write(CheckpointFile.Magic);
        writer.pending.Write((int)run.Model.Problem.Rules);
        header.Write(writer.pending, run.Model.Problem.Rules);
        writer.FlushPending();
        if (header.Stage == RunStage.UnderWay)
        {
            int cells = run.Model.Mesh.CellCount;
            for (int first = 0; first < cells; first += CellsPerChunk)
            {
                writer.WriteCells(run, first, Math.Min(first + CellsPerChunk, cells));
            }
        }

        writer.file?.Write(writer.checksum.GetCurrentHash());
        writer.file?.Commit();

        // This reduction is a barrier, at which the other ranks wait for the file.
        run.Communicator.Max(0);
    }

    public void Dispose()
    {
        file?.Dispose();
        pending.Dispose();
    }

    /// <summary>
    /// Gathers the cells from <c>first</c> up to but not including <c>end</c> on rank 0, and writes them in the mesh's
    /// order.
    /// </summary>
    private void WriteCells(Simulation run, int first, int end)
    {
        // Each cell travels as its number, its length and its state.
        owned.Clear();
        for (int cell = first; cell < end; cell++)
        {
            if (run.Discretization.Partition.Owns(cell))
            {
                int length = run.Stepper.CellStateLength(cell);
                owned.AddRange([cell, length]);
                CollectionsMarshal.SetCount(owned, owned.Count + length);
                run.Stepper.SaveCell(cell, CollectionsMarshal.AsSpan(owned)[^length..]);
            }
        }

        ReadOnlySpan<double> all = run.Communicator.Size == 1
            ? CollectionsMarshal.AsSpan(owned)
            : run.Communicator.GatherToRoot(CollectionsMarshal.AsSpan(owned));

        // The cells arrive rank by rank. This finds where each begins, so that they can be written in order.
        Span<int> places = stackalloc int[end - first];
        for (int at = 0; at < all.Length; at += 2 + (int)all[at + 1])
        {
            places[(int)all[at] - first] = at;
        }

        foreach (int at in file is null ? [] : places)
        {
            int stateLength = (int)all[at + 1];
            pending.Write(stateLength);
            pending.Write(MemoryMarshal.AsBytes(all.Slice(at + 2, stateLength)));
        }

        FlushPending();
    }

    /// <summary>Adds the pending bytes to the checksum and to the file, and empties their buffer.</summary>
    private void FlushPending()
    {
        var stream = (MemoryStream)pending.BaseStream;
        ReadOnlySpan<byte> bytes = stream.GetBuffer().AsSpan(0, (int)stream.Length);
        checksum.Append(bytes);
        file?.Write(bytes);
        stream.SetLength(0);
    }
}
