using System.Globalization;
using KiteVerify.Formats.Cases.Keys;

namespace KiteVerify.Runs.Sweeps;

/// <summary>
/// The points of a parameter sweep, which are all combinations of the swept parameters' values. The last parameter
/// varies fastest.
/// </summary>
internal sealed class SweepPlan
{
    public SweepPlan((string Name, double[] Values)[] axes)
    {
        Names = Array.ConvertAll(axes, axis => axis.Name);
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Length);
        if (count > ParameterKeys.MostPoints)
        {
            throw new InputException(
                $"the sweep has {count} points, and may have {ParameterKeys.MostPoints}. Take fewer values.");
        }

        // The Cartesian product begins with one empty point. Each axis extends every point by each of its values.
        double[][] points = [[]];
        foreach (var axis in axes)
        {
            points = [.. from point in points from value in axis.Values select (double[])[.. point, value]];
        }

        Points = points;
    }

    /// <summary>The names of the swept parameters.</summary>
    public string[] Names { get; }

    /// <summary>For each point, the parameters' values in the order of <see cref="Names"/>.</summary>
    public double[][] Points { get; }

    /// <summary>Returns NAME=VALUE for each parameter at a point, with all digits of the value.</summary>
    public IEnumerable<string> Settings(int point) =>
        Names.Zip(Points[point], (name, value) => $"{name}={value.ToString("R", CultureInfo.InvariantCulture)}");

    public string Label(int point) => string.Join(", ", Settings(point));

    /// <summary>
    /// Returns the name of a point's subfolder, such as point-07. The numbers start at 1, and all have the same width.
    /// </summary>
    public string Folder(int point)
    {
        int digits = $"{Points.Length}".Length;
        string number = (point + 1).ToString($"D{digits}", CultureInfo.InvariantCulture);
        return $"point-{number}";
    }
}
