using KiteVerify.CellMethod.Planar;
using KiteVerify.Formats.Pictures;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Report;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// Compares two bases of the same spaces for the report of <c>kite verify --full</c>: the solver's orthonormal "mirror"
/// basis, and the monomials of the method's paper, which serve as an independent witness. Their spectra must agree up
/// to the order at which the monomials become too ill-conditioned.
/// </summary>
internal static class WitnessExperiment
{
    private const int Count = 8;

    public static Section Run(Subject subject, string title)
    {
        Subject witness = subject with { Variant = Variant.Monomial };
        int[] orders = [.. Enumerable.Range(0, Elements.HighestOrder + 1)];
        double[] axis = [.. orders.Select(order => (double)order)];
        double[] differences = [.. orders.Select(order => Difference(subject, witness, order))];
        Picture conditions =
            new Chart("Condition of a kite's scaled vector mass", "order p", "condition number") { LogY = true }
                .Add("monomials", axis, orders.Select(order => Condition(witness.Variant.Element(order))),
                    SeriesStyle.LineAndMarkers)
                .Add("mirror basis", axis,
                    orders.Select(order => Condition(subject.Variant.Element(order))), SeriesStyle.LineAndMarkers)
                .Draw();
        int solved = differences.TakeWhile(double.IsFinite).Count();
        int agreeing = differences.TakeWhile(difference => difference <= 1e-9).Count();
        Picture spectra =
            new Chart("Difference between the two spectra", "order p", "relative difference") { LogY = true }
                .Add(null, axis[..solved],
                    differences[..solved].Select(difference => Math.Max(difference, 1e-16)), SeriesStyle.LineAndMarkers)
                .Draw();
        return new(
            title,
            "The paper's own construction shares no basis code with the solver's, so equal spectra vouch for both. "
            + $"On a square of 8 triangles the lowest {Count} eigenvalues agree to 1e-9 through order {agreeing - 1}. "
            + (solved < orders.Length
                ? $"At order {solved} the eigensolver refuses the monomials as too ill-conditioned."
                : ""))
        {
            Figures =
                [new("Monomials lose about three digits for every two orders; the mirror basis loses none.",
                    2, conditions, spectra)],
            Checks =
                [CheckResult.AtLeast("highest order through which the monomial spectra agree", agreeing - 1,
                    Variant.Monomial.HighestOrder)],
        };
    }

    /// <summary>
    /// Returns the largest relative difference of the two spectra, or NaN if the monomials cannot be solved.
    /// </summary>
    private static double Difference(Subject subject, Subject witness, int order)
    {
        var square = WaveSystem.Uniform(subject.Rectangle(1, 1, 0.5), Wall.Magnetic);
        double[] expected = subject.Lowest(subject.Discretize(square, order), Count);
        try
        {
            return Errors.OfSpectrum(witness.Lowest(witness.Discretize(square, order), Count), expected);
        }
        catch (ComputationException)
        {
            return double.NaN;
        }
    }

    /// <summary>
    /// Returns the condition number of the vector mass matrix on the reference kite (a triangle's part at one vertex),
    /// scaled to a unit diagonal.
    /// </summary>
    private static double Condition(IElement element)
    {
        DenseMatrix first = element.Electric.Gram(0, 0, 0), second = element.Electric.Gram(0, 1, 1);
        double Entry(int i, int j) => first[i, j] + second[i, j];
        return CreateMatrix.Dense(
            first.Rows, first.Rows, (int i, int j) => Entry(i, j) / Math.Sqrt(Entry(i, i) * Entry(j, j)))
            .ConditionNumber();
    }
}
