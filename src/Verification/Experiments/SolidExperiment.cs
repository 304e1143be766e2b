using KiteVerify.Formats.Pictures;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// The section of the report of <c>kite verify --full</c> that shows how eigenvalues on tetrahedra converge, both as
/// the mesh size h falls and as the polynomial order p rises.
/// </summary>
internal static class SolidExperiment
{
    public static Section Run(Subject planar, string title)
    {
        Subject subject = planar with { Variant = Variant.Tetrahedra };
        var study = new RefinementStudy(
            subject, level => SolidCavities.Line(2 << level), number: 1, coarsestH: 0.5,
            [(0, 4), (2, 3), (3, 3), (4, 3)]);
        int[] orders = [2, 3, 4, 5, 6];
        var inOrder = new Chart("The lowest eigenvalue on a fixed mesh", "order p", "relative error") { LogY = true };
        Cavity[] cavities = [SolidCavities.Tetrahedron, SolidCavities.SphereSector, SolidCavities.PillboxSector];
        foreach (Cavity cavity in cavities)
        {
            inOrder.Add(
                cavity.Name,
                orders.Select(order => (double)order),
                orders.Select(order => cavity.With(order).Error(subject, 1)),
                SeriesStyle.LineAndMarkers);
        }

        return new(
            title,
            "In space the fields are tensor products on the four corners of a tetrahedron "
            + "(arXiv 2312.14716 and 2604.13921). "
            + "Their nodes are the masses' quadrature rule, which does not integrate a corner's Jacobian exactly. "
            + "So eigenvalues converge at the rate 2p − 2, order 0 at the rate 2, and order 1 is refused.")
        {
            Figures =
            [
                new("Half a plane wave along a line of cubes of side h, and three cavities as the order rises.", 2,
                    study.Draw(), inOrder.Draw()),
            ],
            Checks = study.Checks,
        };
    }
}
