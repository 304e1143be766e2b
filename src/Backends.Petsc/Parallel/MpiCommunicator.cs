using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>All ranks of the job, or a group of them.</summary>
internal sealed unsafe class MpiCommunicator : ICommunicator
{
    // Groups last as long as the process, as PETSc keeps data on them.
    private static readonly Dictionary<(nint, int), MpiCommunicator> Groups = [];

    public MpiCommunicator(nint? group = null)
    {
        Handle = group ?? PetscRuntime.World;
        lock (PetscRuntime.Gate)
        {
            nint doubles = 0;
            Check(Mpi.MPI_Comm_rank(Handle, out int rank));
            Check(Mpi.MPI_Comm_size(Handle, out int size));
            Check(Sys.PetscDataTypeToMPIDataType(Sys.Double, &doubles));
            (Rank, Size, DoubleType) = (rank, size, doubles);
        }
    }

    public nint Handle { get; }

    public int Rank { get; }

    public int Size { get; }

    public nint DoubleType { get; }

    private double[] Sent { get; set; } = [];

    /// <summary>This rank's group, of so many consecutive ranks. Collective.</summary>
    public MpiCommunicator Group(int size)
    {
        lock (PetscRuntime.Gate)
        {
            if (!Groups.TryGetValue((Handle, size), out MpiCommunicator? group))
            {
                nint part = 0;
                Check(Mpi.MPI_Comm_split(Handle, Rank / size, Rank, ref part));
                group = Groups[(Handle, size)] = new(part);
            }

            return group;
        }
    }

    public void Sum(Span<double> values) => Reduce(values, PetscRuntime.SumOperation);

    public void Max(Span<double> values)
    {
        // MPI's maximum may drop a NaN on some ranks and keep it on others.
        foreach (ref double value in values)
        {
            value = double.IsNaN(value) && Size > 1 ? double.PositiveInfinity : value;
        }

        Reduce(values, PetscRuntime.MaxOperation);
    }

    public double[] GatherToRoot(ReadOnlySpan<double> values)
    {
        lock (PetscRuntime.Gate)
        {
            int count = values.Length;

            // The lengths travel as doubles, whose size no build changes.
            double length = count;
            fixed (double* lengths = new double[Size])
            fixed (int* counts = new int[Size], starts = new int[Size + 1])
            {
                Check(Mpi.MPI_Gather(&length, 1, DoubleType, lengths, 1, DoubleType, 0, Handle));
                for (int rank = 0; rank < Size; rank++)
                {
                    counts[rank] = (int)lengths[rank];
                    starts[rank + 1] = checked(starts[rank] + counts[rank]);
                }

                double[] gathered = new double[starts[Size]];
                fixed (double* sent = values, received = gathered)
                {
                    Check(Mpi.MPI_Gatherv(sent, count, DoubleType, received, counts, starts, DoubleType, 0, Handle));
                }

                return gathered;
            }
        }
    }

    public IHalo CreateHalo(IndexRange offered, ReadOnlySpan<int> wanted)
    {
        lock (PetscRuntime.Gate)
        {
            return new PetscHalo(Handle, offered, wanted);
        }
    }

    private void Reduce(Span<double> values, nint operation)
    {
        if (Size == 1 || values.IsEmpty)
        {
            return;
        }

        lock (PetscRuntime.Gate)
        {
            Sent = Sent.Length < values.Length ? new double[2 * values.Length] : Sent;
            values.CopyTo(Sent);
            fixed (double* sent = Sent, received = values)
            {
                Check(Mpi.MPI_Allreduce(sent, received, values.Length, DoubleType, operation, Handle));
            }
        }
    }
}
