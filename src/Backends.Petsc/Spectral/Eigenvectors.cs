using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Spectral;

/// <summary>Copies the eigenvectors that a SLEPc solver has computed into managed arrays.</summary>
internal static unsafe class Eigenvectors
{
    /// <summary>Returns this MPI rank's part of the eigenvector with the given index.</summary>
    /// <param name="layout">
    /// A vector with the problem's distribution over the ranks, through which SLEPc writes.
    /// </param>
    public static double[] Read(PetscHandle solver, SpanVector layout, int index)
    {
        double[] vector = new double[layout.Length];
        fixed (double* array = vector)
        {
            Check(Vec.VecPlaceArray(layout.Handle, array));
            Check(Eps.EPSGetEigenvector(solver, index, layout.Handle, 0));
            Check(Vec.VecResetArray(layout.Handle));
        }

        return vector;
    }
}
