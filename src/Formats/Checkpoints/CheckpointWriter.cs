using System.IO.Hashing;
using System.Runtime.InteropServices;
using KiteVerify.Formats.Files;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>Writes a <see cref="CheckpointFile"/> through rank 0, a few cells at a time.</summary>
internal sealed class CheckpointWriter : IDisposable
{
    private const int CellsPerBatch = 512;

    private readonly AtomicFile? file;
    private readonly BinaryWriter batch = new(new MemoryStream());
    private readonly XxHash128 checksum = new();
    private readonly List<double> owned = [];

    private CheckpointWriter(ResultFolder folder) =>
        file = folder.IsWriter ? new(folder.PathOf(CheckpointFile.Name)) : null;

    /// <summary>Collective. It is on the disk when any rank returns.</summary>
    public static void Write(ResultFolder folder, CheckpointHeader header, Simulation run)
    {
        using var writer = new CheckpointWriter(folder);
        writer.batch.Write(CheckpointFile.Magic);
        writer.batch.Write((int)run.Model.Problem.Rules);
        header.Write(writer.batch, run.Model.Problem.Rules);
        writer.Drain();
        for (int first = 0, cells = run.Model.Mesh.CellCount;
            header.Stage == RunStage.UnderWay && first < cells; first += CellsPerBatch)
        {
            writer.WriteCells(run, first, Math.Min(first + CellsPerBatch, cells));
        }

        writer.file?.Write(writer.checksum.GetCurrentHash());
        writer.file?.Commit();
        run.Communicator.Max(0);
    }

    public void Dispose()
    {
        file?.Dispose();
        batch.Dispose();
    }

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
        Span<int> places = stackalloc int[end - first];
        for (int at = 0; at < all.Length; at += 2 + (int)all[at + 1])
        {
            places[(int)all[at] - first] = at;
        }

        foreach (int at in file is null ? [] : places)
        {
            batch.Write((int)all[at + 1]);
            batch.Write(MemoryMarshal.AsBytes(all.Slice(at + 2, (int)all[at + 1])));
        }

        Drain();
    }

    private void Drain()
    {
        var stream = (MemoryStream)batch.BaseStream;
        ReadOnlySpan<byte> bytes = stream.GetBuffer().AsSpan(0, (int)stream.Length);
        checksum.Append(bytes);
        file?.Write(bytes);
        stream.SetLength(0);
    }
}
