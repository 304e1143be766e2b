using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// Reads the <see cref="CrossSection"/> of a waveguide off the mesh along a port's curve. It refuses a curve that is
/// not one straight cut through a single guide.
/// </summary>
internal static class PortCut
{
    /// <summary>
    /// Positions may be off by this share of the port's length, which allows for the rounding in a mesh file.
    /// </summary>
    public const double Slack = 1e-6;

    public static InputException Error(this Port port, string fault) =>
        port.Origin.Error($"port {Names.Quote(port.Name)} {fault}");

    /// <summary>
    /// Returns the cross-section, and whether the walls at its ends meet it at right angles. The section runs toward
    /// +y, or toward +x if the curve is more nearly parallel to the x axis.
    /// </summary>
    /// <param name="curve">The quadrature points of the port's curve.</param>
    public static (CrossSection Section, bool IsSquare) Of(
        Port port, IReadOnlyList<CurvePoint> curve, WaveSystem system)
    {
        Point chord = curve[^1].Position - curve[0].Position;
        bool ascends = Math.Abs(chord.Y) >= (1 - 1e-9) * Math.Abs(chord.X) ? chord.Y > 0 : chord.X > 0;
        Point along = (ascends ? 1 : -1) / chord.Length * chord;
        double length = curve.Sum(point => point.Element.Length);
        double reached = 0;

        // The section starts half its length before the curve's centroid.
        Point start =
            curve.Aggregate(-length / 2 * along, (sum, point) => sum + point.Element.Length / length * point.Position);
        List<Stratum> strata = [];
        foreach (CurvePoint point in curve.OrderBy(point => point.Position.Dot(along)))
        {
            // A Gauss point lies between the sums of the weights before it, without and with its own.
            double s = (point.Position - start).Dot(along);
            double from = reached;
            reached += point.Element.Length;
            if (!(Math.Abs((point.Position - start).CrossZ(along)) < Slack * length)
                || Math.Max(from - s, s - reached) > Slack * length)
            {
                throw port.Error("is not one straight line within the mesh. Give it a curve that crosses one guide.");
            }

            Medium medium = system.Media[point.Places[0].Cell];
            Matrix3 tensor = medium.Permittivity.At(point.Position);
            if (Math.Abs(Stroke.Left(along).Dot(tensor * along)) > Slack * tensor.XX)
            {
                throw port.Error("cuts a tensor whose axes are oblique to it. Such a guide's modes are not supported.");
            }

            if (strata.Count == 0 || strata[^1].Medium != medium)
            {
                strata.Add(new(from, reached, medium));
            }

            strata[^1] = strata[^1] with { To = reached };
        }

        var section = new CrossSection(
            start,
            along,
            [.. strata.Select(stratum => stratum with { Medium = stratum.Medium.Interpolated() })],
            [Wall.None, Wall.None],
            curve.Max(point => CellSize(system.Mesh, point.Places[0].Cell)));
        return (section, FindWalls(port, section, system));
    }

    /// <summary>Returns the length of a cell's longest edge.</summary>
    public static double CellSize(Mesh mesh, int cell) => Enumerable.Range(0, mesh.Shape.Corners)
        .Max(corner => (mesh.Vertex(cell, corner) - mesh.Vertex(cell, mesh.Shape.Next(corner))).Length);

    /// <summary>
    /// Finds the walls that the section's line crosses, and stores those at its ends in
    /// <see cref="CrossSection.Ends"/>. Returns whether they meet it at right angles. A wall between the ends is
    /// refused.
    /// </summary>
    private static bool FindWalls(Port port, CrossSection section, WaveSystem system)
    {
        Mesh mesh = system.Mesh;
        double slack = Slack * section.Length;
        bool isSquare = true;
        for (int edge = 0; edge < system.Walls.Length; edge++)
        {
            var (cell, corner) = Math.DivRem(edge, mesh.Shape.Corners);
            Point first = mesh.Vertex(cell, corner), second = mesh.Vertex(cell, mesh.Shape.Next(corner));

            // These are the signed distances of the edge's ends from the section's line.
            double near = (first - section.Start).CrossZ(section.Along);
            double far = (second - section.Start).CrossZ(section.Along);
            bool isSeam = mesh.Step(edge) != default;
            if ((system.Walls[edge] == Wall.None && !isSeam)
                || Math.Min(near, far) > slack || Math.Max(near, far) < -slack || Math.Abs(near - far) <= slack)
            {
                continue;
            }

            // A curved wall strays from its chord.
            double s = section.Coordinate(first + near / (near - far) * (second - first));
            int end = s < section.Length / 2 ? 0 : 1;
            bool atEnd =
                Math.Abs(s - end * section.Length) <= (mesh.IsCurved(cell) ? 0.1 * (second - first).Length : slack);
            if (!atEnd && s > 0 && s < section.Length)
            {
                throw port.Error($"crosses a wall at {section.At(s)}. End it there, and give each guide its own port.");
            }

            if (atEnd && !(system.Layer?.Depth(section.At(s)) > 1e-3) && system.Walls[edge] != Wall.Absorbing)
            {
                if (isSeam)
                {
                    throw port.Error(
                        "ends on a periodic side, which is not supported. Make it shorter, or use a [plane_wave].");
                }

                section.Ends[end] = system.Walls[edge] == Wall.Electric ? Wall.Electric : Wall.Magnetic;
                isSquare &= Math.Abs((second - first).Dot(section.Along)) < 1e-4 * (second - first).Length;
            }
        }

        return isSquare;
    }
}
