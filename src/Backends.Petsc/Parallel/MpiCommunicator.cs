using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>
/// Communication through MPI among all processes ("ranks") of the job, or among a group of them. Every call to MPI is
/// made under the lock <see cref="PetscRuntime.Gate"/>.
/// </summary>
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
            Rank = rank;
            Size = size;
            DoubleType = doubles;
        }
    }

    public nint Handle { get; }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>MPI's handle for the type double.</summary>
    public nint DoubleType { get; }

    private double[] SendBuffer { get; set; } = [];

    /// <summary>
    /// Splits the ranks into groups of <paramref name="size"/> consecutive ones, and returns this rank's group. Every
    /// MPI rank must call this.
    /// </summary>
    public MpiCommunicator Group(int size)
    {
        lock (PetscRuntime.Gate)
        {
            if (!Groups.TryGetValue((Handle, size), out MpiCommunicator? group))
            {
                nint part = 0;
                Check(Mpi.MPI_Comm_split(Handle, Rank / size, Rank, ref part));
                group = new MpiCommunicator(part);
                Groups[(Handle, size)] = group;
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
            SendBuffer = SendBuffer.Length < values.Length ? new double[2 * values.Length] : SendBuffer;
            values.CopyTo(SendBuffer);
            fixed (double* sent = SendBuffer, received = values)
            {
                Check(Mpi.MPI_Allreduce(sent, received, values.Length, DoubleType, operation, Handle));
            }
        }
    }
}
