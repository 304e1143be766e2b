using KiteVerify.CellMethod.Spectral;
using KiteVerify.Formats.Pictures;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;
using static System.FormattableString;

namespace KiteVerify.Verification.Experiments;

/// <summary>A cavity's spectrum and modes.</summary>
internal static class CavityPictures
{
    public static double[] InPiSquared(IEnumerable<double> eigenvalues) =>
        [.. eigenvalues.Select(value => value / (Math.PI * Math.PI))];

    public static Picture Eigenvalues(Subject subject, Cavity cavity, int count)
    {
        double[] numbers = [.. Enumerable.Range(1, count).Select(number => (double)number)];
        return new Chart(cavity.Name, "number", "λ / π²")
            .Add("exact", numbers, InPiSquared(cavity.Exact(count)), SeriesStyle.Rings)
            .Add("computed", numbers, InPiSquared(subject.Lowest(cavity.Problem, count)), SeriesStyle.Markers)
            .Draw();
    }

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
