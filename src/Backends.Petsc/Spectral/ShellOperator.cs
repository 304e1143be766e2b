using System.Runtime.InteropServices;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>
/// A linear map in managed code that PETSc calls back, as a matrix-free ("shell") matrix or as a preconditioner. It
/// must outlive the PETSc objects that call it.
/// </summary>
internal sealed unsafe class ShellOperator : IDisposable
{
    private readonly Action<ReadOnlySpan<double>, Span<double>> apply;
    private readonly Func<nint, int>? view;
    private GCHandle<ShellOperator> self;

    public ShellOperator(Action<ReadOnlySpan<double>, Span<double>> apply, Func<nint, int>? view = null)
    {
        this.apply = apply;
        this.view = view;
        self = new(this);
    }

    private nint Context => GCHandle<ShellOperator>.ToIntPtr(self);

    /// <summary>Returns a square PETSc matrix whose product is this map.</summary>
    public PetscHandle AsMatrix(IndexRange range, bool symmetric = true)
    {
        int code = Mat.MatCreateShell(
            PetscRuntime.Scope, range.Count, range.Count, range.Total, range.Total, Context, out nint shell);
        var matrix = new PetscHandle(code, shell);
        Check(Mat.MatShellSetOperation(matrix, Mat.MultiplyOperation, &Multiply));
        Check(Mat.MatSetOption(matrix, Mat.Symmetric, symmetric ? 1 : 0));
        return matrix;
    }

    /// <summary>Makes an existing PETSc preconditioner apply this map.</summary>
    public void Become(nint preconditioner, string name)
    {
        Check(Ksp.PCSetType(preconditioner, "shell"));
        Check(Ksp.PCShellSetName(preconditioner, name));
        Check(Ksp.PCShellSetContext(preconditioner, Context));
        Check(Ksp.PCShellSetApply(preconditioner, &Precondition));
        Check(Ksp.PCShellSetView(preconditioner, &View));
    }

    public void Dispose() => self.Dispose();

    [UnmanagedCallersOnly]
    private static int Multiply(nint matrix, nint x, nint y) =>
        Call(Mat.MatShellGetContext(matrix, out nint context), context, shell => shell.Apply(x, y));

    [UnmanagedCallersOnly]
    private static int Precondition(nint preconditioner, nint x, nint y) =>
        Call(Ksp.PCShellGetContext(preconditioner, out nint context), context, shell => shell.Apply(x, y));

    [UnmanagedCallersOnly]
    private static int View(nint preconditioner, nint viewer) =>
        Call(Ksp.PCShellGetContext(preconditioner, out nint context), context,
            shell => Check(shell.view?.Invoke(viewer) ?? 0));

    /// <summary>
    /// Runs a callback and turns any exception into an error code, since an exception that reached PETSc's stack frames
    /// would end the process.
    /// </summary>
    private static int Call(int code, nint context, Action<ShellOperator> action)
    {
        try
        {
            Check(code);
            action(GCHandle<ShellOperator>.FromIntPtr(context).Target);
            return 0;
        }
        catch (Exception exception)
        {
            return Defer(exception);
        }
    }

    private void Apply(nint x, nint y)
    {
        double* from, to;
        Check(Vec.VecGetLocalSize(x, out int length));
        Check(Vec.VecGetArrayRead(x, &from));
        Check(Vec.VecGetArray(y, &to));
        apply(new(from, length), new(to, length));
        Check(Vec.VecRestoreArray(y, &to));
        Check(Vec.VecRestoreArrayRead(x, &from));
    }
}
