using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Monitoring;

/// <summary>A curve or a surface with Gauss points that integrate its flux exactly in each kite.</summary>
/// <param name="Name">As the user gave it.</param>
/// <param name="Direction">In which its flux counts.</param>
/// <param name="First">The index of its first point among all that a run transforms.</param>
/// <param name="Points">In order along it.</param>
internal sealed record MonitoredCurve(string Name, string Direction, int First, IReadOnlyList<CurvePoint> Points)
{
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
