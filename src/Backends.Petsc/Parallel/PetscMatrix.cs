using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>
/// The PETSc backend's sparse matrix, in PETSc's compressed-row format AIJ. Each MPI rank holds its own rows.
/// </summary>
internal sealed unsafe class PetscMatrix : IOperator
{
    private readonly SpanVector rowVector;
    private readonly SpanVector columnVector;

    /// <summary>Copies this rank's rows into a new PETSc matrix. Every MPI rank must call this.</summary>
    public PetscMatrix(SparseRows matrix)
    {
        (Rows, Columns, int[] starts, int[] columns, double[] values) = matrix;
        int[] own = new int[Rows.Count], others = new int[Rows.Count];
        for (int row = 0; row < Rows.Count; row++)
        {
            foreach (int column in columns.AsSpan(starts[row]..starts[row + 1]))
            {
                int[] counts = Columns.Contains(column) ? own : others;
                counts[row]++;
            }
        }

        Handle = Allocate(Rows, Columns, own, others);
        for (int row = 0; row < Rows.Count; row++)
        {
            Range entries = starts[row]..starts[row + 1];
            Check(Mat.MatSetValues(
                Handle, 1, [Rows.First + row], own[row] + others[row], columns.AsSpan(entries),
                values.AsSpan(entries), Vec.InsertValues));
        }

        Assemble(Handle);
        rowVector = SpanVector.Spread(Rows);
        columnVector = SpanVector.Spread(Columns);
    }

    public PetscHandle Handle { get; }

    public IndexRange Rows { get; }

    public IndexRange Columns { get; }

    /// <summary>
    /// Returns an empty matrix in which row i has room for own[i] entries in this rank's columns and others[i] entries
    /// in the other columns.
    /// </summary>
    public static PetscHandle Allocate(IndexRange rows, IndexRange columns, int[] own, int[] others)
    {
        var matrix = new PetscHandle(Mat.MatCreate(PetscRuntime.Scope, out nint created), created);
        Check(Mat.MatSetSizes(matrix, rows.Count, columns.Count, rows.Total, columns.Total));
        Check(Mat.MatSetType(matrix, "aij"));
        Check(Mat.MatSeqAIJSetPreallocation(matrix, 0, own));
        Check(Mat.MatMPIAIJSetPreallocation(matrix, 0, own, 0, others));
        return matrix;
    }

    public static void Assemble(PetscHandle matrix)
    {
        Check(Mat.MatAssemblyBegin(matrix, Mat.FinalAssembly));
        Check(Mat.MatAssemblyEnd(matrix, Mat.FinalAssembly));
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> y) =>
        SpanVector.Apply(&Mat.MatMult, Handle, columnVector, x, rowVector, y);

    public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y) =>
        SpanVector.Apply(&Mat.MatMultTranspose, Handle, rowVector, x, columnVector, y);

    public void Dispose()
    {
        Handle.Dispose();
        rowVector.Dispose();
        columnVector.Dispose();
    }
}
