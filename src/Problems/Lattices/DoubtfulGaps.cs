using KiteVerify.Problems.Review;

namespace KiteVerify.Problems.Lattices;

/// <summary>
/// Warns of gaps in a band diagram that may not be real. Two bands that cross between two points of the path look like
/// a gap. Their tangents, known from the group velocities, give that away: they meet between those points.
/// </summary>
internal static class DoubtfulGaps
{
    /// <summary>Returns a warning for each gap that the tangents would narrow to less than half its width.</summary>
    public static IEnumerable<string> Find(Bands bands) =>
        from gap in bands.Gaps
        let intervals = Enumerable.Range(0, bands.K.Count - 1)
        let low = intervals.Select(index => Peak(bands, gap.AboveBand - 1, index, 1)).Append(gap.Low).Max()
        let high = intervals.Select(index => -Peak(bands, gap.AboveBand, index, -1)).Append(gap.High).Min()
        where high - low < (gap.High - gap.Low) / 2
        select $"the gap above band {gap.AboveBand} of {bands.Model.Problem.Physics.Name}, "
            + $"at {Wording.Frequency(gap.Low, bands.Model)}, "
            + "may be much narrower or a crossing: its bands head for each other between two points. "
            + "Raise points under [bands].";

    /// <summary>
    /// Estimates the peak of sign × frequency for one band between the points index and index + 1. If the curve rises
    /// and then falls, that is the height at which its tangents at the two ends meet. Otherwise it is the value at the
    /// first point.
    /// </summary>
    private static double Peak(Bands bands, int band, int index, int sign)
    {
        Point heading = bands.Path.Points[index].Heading;
        double length = bands.Path.Distances[index + 1] - bands.Path.Distances[index];
        double Along((double X, double Y) velocity) => heading.X * velocity.X + heading.Y * velocity.Y;
        double Rise(int at) =>
            sign * Along(bands.GroupVelocities[at][band]) * length / Math.Tau / bands.Model.Scales.Length;
        double left = sign * bands.Frequencies[index][band], right = sign * bands.Frequencies[index + 1][band];
        double up = Rise(index), down = Rise(index + 1);
        return up > 0 && down < 0 ? left + up * Math.Clamp((right - down - left) / (up - down), 0, 1) : left;
    }
}
