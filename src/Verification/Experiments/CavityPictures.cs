using KiteVerify.CellMethod.Spectral;
using KiteVerify.Formats.Pictures;
using static System.FormattableString;

namespace KiteVerify.Verification;

/// <summary>A cavity's spectrum and modes.</summary>
internal static class CavityPictures
{
    public static double[] InPiSquared(IEnumerable<double> eigenvalues) => [.. eigenvalues.Select(value => value / (Math.PI * Math.PI))];

    public static Picture Eigenvalues(Subject subject, Cavity cavity, int count)
    {
        double[] numbers = [.. Enumerable.Range(1, count).Select(number => (double)number)];
        return new Chart(cavity.Name, "number", "λ / π²")
            .Add("exact", numbers, InPiSquared(cavity.Exact(count)), SeriesStyle.Rings)
            .Add("computed", numbers, InPiSquared(subject.Lowest(cavity.Problem, count)), SeriesStyle.Markers)
            .Draw();
    }

    public static Picture[] Modes(Subject subject, Cavity cavity, int count)
    {
        IDiscretization discretization = subject.Discretize(cavity.Problem);
        var (values, _, vectors) = subject.Backend.SolveEigen(discretization, new LowestEigenvalues(count));
        return [.. values.Select((value, k) => FieldPicture.Draw(
            ModeFields.Create(discretization, subject.Backend, FieldKind.Scalar, value, vectors[k]),
            Invariant($"Mode {k + 1}: λ = {value:F4}"),
            cavity.Problem.Physics.ScalarName,
            field => field.Scalar))];
    }
}
