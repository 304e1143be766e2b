using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>
/// Fetches the entries of a distributed vector that this MPI rank needs (its "halo"). It uses PETSc's VecScatter, which
/// reads and writes the caller's memory directly.
/// </summary>
internal sealed unsafe class PetscHalo : IHalo
{
    private readonly SpanVector source;
    private readonly SpanVector target;
    private readonly PetscHandle scatter;

    public PetscHalo(nint ranks, IndexRange offered, ReadOnlySpan<int> wanted)
    {
        source = SpanVector.Spread(offered, ranks);
        target = SpanVector.Local(wanted.Length);
        using var indices = new PetscHandle(
            Vec.ISCreateGeneral(PetscRuntime.Self, wanted.Length, wanted, Vec.CopyValues, out nint set), set);
        scatter = new(Vec.VecScatterCreate(source.Handle, indices, target.Handle, 0, out nint created), created);
    }

    public void Exchange(ReadOnlySpan<double> offered, Span<double> wanted) =>
        SpanVector.Apply(&Scatter, scatter, source, offered, target, wanted);

    public void Dispose()
    {
        scatter.Dispose();
        source.Dispose();
        target.Dispose();
    }

    private static int Scatter(nint scatter, nint from, nint to)
    {
        int code = Vec.VecScatterBegin(scatter, from, to, Vec.InsertValues, Vec.ScatterForward);
        return code != 0 ? code : Vec.VecScatterEnd(scatter, from, to, Vec.InsertValues, Vec.ScatterForward);
    }
}
