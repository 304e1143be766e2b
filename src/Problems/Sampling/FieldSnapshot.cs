using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Sampling;

/// <summary>
/// The fields on the whole mesh at one instant, to be sampled at any points, in the problem's field names and units. A
/// run in time gives one through <c>TransientRun.Fields</c>. Under MPI every rank must make each call.
/// </summary>
public sealed class FieldSnapshot
{
    internal FieldSnapshot(Model model, ICellFields cells, ICommunicator communicator)
    {
        Model = model;
        Cells = cells;
        Communicator = communicator;
    }

    internal Model Model { get; }

    internal ICellFields Cells { get; }

    internal ICommunicator Communicator { get; }

    /// <summary>A factor on all sampled values, such as the normalization of a mode.</summary>
    internal double Factor { get; init; } = 1;

    /// <summary>
    /// Returns the value of one field component at each point, in the problem's units. Where the discrete field jumps,
    /// as it may on an edge, the value is the mean of the sides.
    /// </summary>
    /// <param name="field">One of <see cref="Physics.FieldNames"/>, such as "Hz".</param>
    /// <param name="points">The points, in mesh units.</param>
    /// <exception cref="InputException">The name is unknown, or a point lies outside the mesh.</exception>
    public double[] Sample(string field, IEnumerable<Point> points)
    {
        ScaledField wanted = Field(field);
        var samples = new List<double>();

        // A sampler holds a row of basis values for each point, so a large grid goes in parts.
        foreach (Point[] part in points.Chunk(4096))
        {
            var values = new FieldValue[part.Length];
            CornerPoint[][] places = Array.ConvertAll(part, point => Model.Locate(point, "the point", default));
            new FieldSampler(Cells.Discretization, places).Sample(Cells, Communicator, values);
            samples.AddRange(values.Select(value => Factor * wanted.Of(value)));
        }

        return [.. samples];
    }

    /// <summary>Returns the value of one field component at one point, as <see cref="Sample"/> does.</summary>
    public double At(string field, double x, double y, double z = 0) => Sample(field, [new(x, y, z)])[0];

    internal ScaledField Field(string name) =>
        Model.Fields[Names.IndexOf("field", name, Model.Fields.Select(field => field.Name))];
}
