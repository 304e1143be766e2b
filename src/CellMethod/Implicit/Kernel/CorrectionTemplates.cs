using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>The matrices without geometry that all corrected batches share.</summary>
internal sealed class CorrectionTemplates<T>
    where T : unmanaged, ILanes<T>
{
    public CorrectionTemplates(IElement element)
    {
        Jumps = Multipliers.Jumps(element.Electric, element.Shape);
        (Curl, CurlTransposed, Lift) = (new(element.Curl), new(element.Curl.Transposed()), new(Jumps));
    }

    /// <summary>Jᵀ.</summary>
    public DenseMatrix Jumps { get; }

    public SharedMatrix<T> Curl { get; }

    public SharedMatrix<T> CurlTransposed { get; }

    /// <summary>Jᵀ in every lane.</summary>
    public SharedMatrix<T> Lift { get; }
}
