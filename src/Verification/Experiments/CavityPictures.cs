using KiteVerify.CellMethod.Spectral;
using KiteVerify.Formats.Pictures;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;
using static System.FormattableString;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// Draws the eigenvalues λ = ω² and the modes of a cavity, for the report of <c>kite verify --full</c>.
/// </summary>
internal static class CavityPictures
{
    public static double[] InPiSquared(IEnumerable<double> eigenvalues) =>
        [.. eigenvalues.Select(value => value / (Math.PI * Math.PI))];

    /// <summary>Plots the lowest computed eigenvalues over the exact ones, in units of π².</summary>
    public static Picture Eigenvalues(Subject subject, Cavity cavity, int count)
    {
        double[] numbers = [.. Enumerable.Range(1, count).Select(number => (double)number)];
        return new Chart(cavity.Name, "number", "λ / π²")
            .Add("exact", numbers, InPiSquared(cavity.Exact(count)), SeriesStyle.Rings)
            .Add("computed", numbers, InPiSquared(subject.Lowest(cavity.Problem, count)), SeriesStyle.Markers)
            .Draw();
    }

    /// <summary>Draws the scalar field of the lowest modes, in two rows.</summary>
    public static Figure Modes(Subject subject, Cavity cavity, int count, string caption)
    {
        IDiscretization discretization = subject.Discretize(cavity.Problem);
        var (values, _, vectors) = subject.Solve(discretization, new LowestEigenvalues(count));
        using var modes = new ModeFields(discretization, subject.Backend);
        string[] labels = [.. values.Select(value => Invariant($"{value:F4}"))];
        Picture Draw(int k) =>
            FieldPicture.Draw(
                modes.Of(FieldKind.Magnetic, values[k], vectors[k]),
                $"λ = {labels[k]}",
                cavity.Problem.Physics.ScalarName,
                field => field.Scalar);
        return new($"{caption} By rows, λ = {string.Join(", ", labels)}.", count / 2,
            [.. Enumerable.Range(0, count).Select(Draw)]);
    }
}
