using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Checks the layout of a transmission measurement. The wave must pass the source, the input flux curve, the device and
/// the output flux curve in that order. Only straight curves and flat surfaces are judged.
/// </summary>
internal static class PortPlacement
{
    public static IEnumerable<string> Find(Model model) =>
        Fault(model) is { } fault
            ? [model.Problem.Monitors!.Ports!.Origin.Locate(
                $"{fault}. The order must be source, input, device, output.")]
            : [];

    /// <summary>Returns what is out of order, in words, or null if nothing is or if it cannot be told.</summary>
    public static string? Fault(Model model)
    {
        if (model.Problem.Monitors?.Ports is not { } ports)
        {
            return null;
        }

        Point[] sources = [.. model.Sources.SelectMany(source => Outlines.Of(model.Mesh, source.Support))];
        Point[] device = [.. Device(model, ports)];
        if (sources.Length == 0 || device.Length == 0)
        {
            return null;
        }

        // The wave is taken to travel from the middle of the sources to the nearest point of the device.
        Point from = 1.0 / sources.Length * sources.Aggregate((sum, at) => sum + at);
        Point to = device.MinBy(at => (at - from).Length);
        var (input, output) = (Straight(model, ports.Input), Straight(model, ports.Output));
        string Name(string curve) => $"{model.Mesh.CurveWord} {Names.Quote(curve)}";
        var (inputName, outputName) = (Name(ports.Input), Name(ports.Output));
        bool outputFirst = output?.Separates(from, to) == true;
        if (input is { } line && sources.All(at => line.Side(at) == 0) && !IsWall(model, ports.Input))
        {
            return $"the input {inputName} lies on the source, where the field jumps";
        }

        if (input is { } start && start.Side(from) != 0
            && sources.Concat(device).All(at => start.Side(at) == start.Side(from)))
        {
            return Math.Abs(start.Offset(from)) < Math.Abs(start.Offset(to))
                ? $"the input {inputName} is behind the source"
                : $"the input {inputName} is behind the device, as if input and output were swapped";
        }

        return outputFirst ? $"the output {outputName} lies between the source and the device" : null;
    }

    private static bool IsWall(Model model, string curve) =>
        model.Trace(curve, default) is null
        && Array.TrueForAll(model.Mesh.CurveEdges(curve, default), edge => model.Mesh.Twins[edge.Edge] < 0);

    /// <summary>Returns points on the materials and boundaries that make up the device.</summary>
    private static IEnumerable<Point> Device(Model model, Ports ports) =>
    [
        .. from material in model.Problem.Materials
           where ports.Device.Contains(material.Region)
           from cell in model.Mesh.RegionCells(material.Region, material.Origin)
           select model.Mesh.Centre(cell),
        .. from boundary in model.Problem.Boundaries
           where ports.Device.Contains(boundary.Curve) && boundary.Curve != MeshNames.Default
           from at in Outlines.Of(model.Mesh, model.Mesh.CurveEdges(boundary.Curve, boundary.Origin))
           select at,
    ];

    /// <summary>Returns the named curve or surface as a cut, or null if it is not straight or flat.</summary>
    private static Cut? Straight(Model model, string curve)
    {
        var (mesh, origin) = (model.Mesh, model.Problem.Monitors!.Ports!.Origin);
        Cut? cut = null;
        if (mesh.Dimension == 3)
        {
            CurveEdge[] facets = mesh.CurveEdges(curve, origin);
            cut = new([.. Outlines.Of(mesh, facets)], OrientedSurface.Area(mesh, facets[0]));
        }
        else if (Outlines.Pieces(model, curve, origin) is [var piece] && !Outlines.IsClosed(piece))
        {
            cut = new(piece, Stroke.Left(piece[^1] - piece[0]));
        }

        return cut is not null && cut.Points.TrueForAll(at => cut.Side(at) == 0) ? cut : null;
    }

    /// <summary>A piece of a line or of a plane, given by points on it and a normal of any length.</summary>
    private sealed record Cut(List<Point> Points, Point Normal)
    {
        private const double Slack = 1e-5;

        private readonly Point min = Points.Aggregate(Point.Min), max = Points.Aggregate(Point.Max);

        /// <summary>
        /// Returns the signed distance of a point from the cut's line or plane, in units of the cut's size.
        /// </summary>
        public double Offset(Point at) => Normal.Dot(at - Points[0]) / (Normal.Length * (max - min).Length);

        public int Side(Point at) => Math.Abs(Offset(at)) > Slack ? Math.Sign(Offset(at)) : 0;

        /// <summary>Tells whether the segment between two points passes through the cut.</summary>
        public bool Separates(Point from, Point to)
        {
            if (Side(from) * Side(to) >= 0)
            {
                return false;
            }

            Point crossing = from + Offset(from) / (Offset(from) - Offset(to)) * (to - from);
            return (Point.Min(Point.Max(crossing, min), max) - crossing).Length <= Slack * (max - min).Length;
        }
    }
}
