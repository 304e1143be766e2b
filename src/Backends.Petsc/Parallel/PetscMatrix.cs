using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>An AIJ matrix of which each rank holds its own rows.</summary>
internal sealed unsafe class PetscMatrix : IOperator
{
    private readonly SpanVector rowVector;
    private readonly SpanVector columnVector;

    /// <summary>Collective.</summary>
    public PetscMatrix(SparseRows matrix)
    {
        (Rows, Columns, int[] starts, int[] columns, double[] values) = matrix;
        int[] own = new int[Rows.Count], others = new int[Rows.Count];
        for (int row = 0; row < Rows.Count; row++)
        {
            foreach (int column in columns.AsSpan(starts[row]..starts[row + 1]))
            {
                (Columns.Contains(column) ? own : others)[row]++;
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
        (rowVector, columnVector) = (SpanVector.Spread(Rows), SpanVector.Spread(Columns));
    }

    public PetscHandle Handle { get; }

    public IndexRange Rows { get; }

    public IndexRange Columns { get; }

    /// <summary>
    /// An empty matrix with room, row by row, for so many entries in this rank's columns and in the others.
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
