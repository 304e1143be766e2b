using KiteVerify.Formats.Pictures;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Claims;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Report;
using static KiteVerify.Verification.Experiments.CavityPictures;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// Redoes the cavity experiments of the method's paper for the report of <c>kite verify --full</c>: the spectra, modes
/// and convergence of a square, a square of two materials and an L-shape. Each method takes the subject (the backend
/// and element under test) and returns one section of the report.
/// </summary>
internal static class CavityExperiments
{
    public static Section Square(Subject subject, string title)
    {
        RefinementStudy pec = new(subject, Cavity.SquarePec, 16), pmc = new(subject, Cavity.SquarePmc, 16);
        return new(
            title,
            "The unit square in vacuum, for Hz. "
            + "Within PEC the spectrum is Neumann's, with one zero; within PMC it is Dirichlet's.")
        {
            Figures =
            [
                new("The first 80 eigenvalues at order 4 with h = 0.2.", 2,
                    Eigenvalues(subject, Cavity.SquarePec, 80), Eigenvalues(subject, Cavity.SquarePmc, 80)),
                Modes(subject, Cavity.SquarePec, 10,
                    "The first ten modes within PEC. Those of a repeated eigenvalue may be any combination."),
                Modes(subject, Cavity.SquarePmc, 10, "The first ten modes within PMC."),
                new("The 16th eigenvalue converges at the rate 2p, and at the rate 2 for order 0.", 2,
                    pec.Draw(), pmc.Draw()),
            ],
            Checks = [.. pec.Checks, .. pmc.Checks],
        };
    }

    public static Section TwoMaterials(Subject subject, string title)
    {
        var study = new RefinementStudy(subject, Cavity.TwoMaterials, 20);
        return new(
            title,
            "The unit square within PEC, with ε = 4 on x < 1/2. "
            + "The exact eigenvalues are the roots of the interface condition.")
        {
            Figures =
            [
                Modes(subject, Cavity.TwoMaterials, 10,
                    "The first ten modes at order 4. Some decay into the vacuum on the right."),
                new("The spectrum at order 4 with h = 0.2, and the convergence of its 20th eigenvalue.", 2,
                    Eigenvalues(subject, Cavity.TwoMaterials, 80), study.Draw()),
            ],
            Checks = study.Checks,
        };
    }

    /// <summary>
    /// Shows convergence in the polynomial order, with and without grading toward the re-entrant corner.
    /// </summary>
    public static Section LShape(Subject subject, string title)
    {
        int[] orders = [.. Enumerable.Range(0, 9)];
        double[] axis = [.. orders.Select(order => (double)order)];
        double[] exact = Cavity.LShape.Exact(6);

        // The relative errors are indexed by order and then by eigenvalue. The mesh is graded "levels" times.
        double[][] ErrorsByOrder(int levels) => [.. orders.Select(order =>
            subject.Lowest(Cavity.LShape.With(order, levels).Problem, exact.Length)
                .ZipExactly(exact, (value, truth) => Math.Abs(value / truth - 1)).ToArray())];
        double[][] plain = ErrorsByOrder(0), graded = ErrorsByOrder(16);
        Picture Draw(string heading, double[][] errors)
        {
            var chart = new Chart(heading, "order p", "relative error") { LogY = true };
            foreach (int k in Enumerable.Range(1, 5))
            {
                chart.Add(
                    $"eigenvalue {k + 1}", axis, errors.Select(error => error[k]), SeriesStyle.LineAndMarkers);
            }

            return chart.Draw();
        }

        return new(
            title,
            "The square (−1, 1)² less a quarter, within PEC. The reference values are M. "
            + "Dauge's, trusted to 1e-10. Modes 4 and 5 are smooth and "
            + "converge exponentially. "
            + "The others are singular at the corner, mode 2 most of all, until the mesh is graded toward it."
            + " Then their errors level off where the reference values end.")
        {
            Figures =
            [
                Modes(subject, Cavity.LShape.With(6), 6, "The first six modes at order 6."),
                new("Their eigenvalues.", 1, Eigenvalues(subject, Cavity.LShape.With(6), 6)),
                new("Convergence in the order, on the plain mesh and on one graded 16 times.", 2,
                    Draw("h = 0.4", plain), Draw("Graded toward the corner", graded)),
            ],
            Checks =
            [
                CheckResult.AtMost("L-shape: smooth eigenvalues at order 8", Math.Max(plain[8][3], plain[8][4]), 1e-11),
                CheckResult.AtMost(
                    "L-shape: singular error at order 8 over that at order 2", plain[8][1] / plain[2][1], 0.25),
            ],
        };
    }

    /// <summary>
    /// Plots all low eigenvalues of the square at each order over the exact ones, so that a spurious one would show.
    /// </summary>
    public static Section SpuriousModes(Subject subject, string title)
    {
        Picture Draw(Cavity square)
        {
            var chart = new Chart(square.Name, "order p", "λ / π²");
            foreach (var (index, value) in InPiSquared(SpectrumClaims.ExactBelowGap(square)).Distinct().Index())
            {
                chart.Add(index == 0 ? "exact" : null, [-0.5, 7.5], [value, value], SeriesStyle.Dashed, color: 0);
            }

            for (int order = 0; order <= 7; order++)
            {
                // The markers are spread sideways, so that repeated eigenvalues can be counted.
                double[] values = InPiSquared(SpectrumClaims.BelowGap(subject, square.With(order)));
                chart.Add(
                    order == 0 ? "computed" : null,
                    values.Select((_, k) => order + (k % 2 - 0.5) / 5),
                    values,
                    SeriesStyle.Markers,
                    color: 1);
            }

            return chart.Draw();
        }

        return new(
            title,
            "All eigenvalues of the square below 11.5 π², on meshes just fine enough for each order, "
            + "counted by inertia.")
        {
            Figures =
                [new("Each computed eigenvalue belongs to an exact one.", 2, Draw(Cavity.SquarePec),
                    Draw(Cavity.SquarePmc))],
        };
    }
}
