using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// A curve, or in space a surface, on which the monitors take the fields. Its Gauss points integrate the flux exactly
/// in each kite, the part of a cell at one vertex, where the fields are polynomials.
/// </summary>
/// <param name="Name">The name as the user gave it.</param>
/// <param name="Direction">The direction in which the flux counts as positive, in words.</param>
/// <param name="First">The index of the curve's first point among all monitored points.</param>
/// <param name="Points">The Gauss points, in order along the curve.</param>
internal sealed record MonitoredCurve(string Name, string Direction, int First, IReadOnlyList<CurvePoint> Points)
{
    /// <summary>
    /// Finds a curve by name. It may be a surface or a curve of the mesh, or a curve that the case draws across the
    /// cells.
    /// </summary>
    public static MonitoredCurve Of(Model model, string name, int first, Origin origin)
    {
        if (model.Mesh.Dimension == 3)
        {
            var surface = OrientedSurface.Of(model.Mesh, name, origin);
            return new(name, surface.Direction, first, surface.Points(model.Mesh, model.Problem.Order));
        }

        if (model.Trace(name, origin)?.Oriented() is var (direction, traced))
        {
            return new(name, direction, first, traced);
        }

        OrientedCurve curve = OrientedCurve.Of(model.Mesh, name, origin);
        return new(name, curve.Direction, first, curve.Points(model.Mesh, model.Problem.Order));
    }
}
