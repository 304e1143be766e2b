using System.Runtime.InteropServices;

namespace KiteVerify.CellMethod.Fields;

/// <summary>
/// Evaluates both fields at fixed points, such as a run's probes, again and again without allocating. At a point where
/// a field jumps, it gives the mean over the corners (the parts of cells at one vertex) that hold the point.
/// </summary>
internal sealed class FieldSampler
{
    private readonly Tap[] taps;
    private readonly double[] coefficients;

    /// <summary>Prepares the evaluation in those cells that this MPI rank owns.</summary>
    /// <param name="discretization">The discretization of the fields that will be sampled.</param>
    /// <param name="points">For each point, the corners that hold it, as <see cref="PointLocator"/> finds them.</param>
    public FieldSampler(IDiscretization discretization, IReadOnlyList<CornerPoint[]> points)
    {
        Count = points.Count;
        coefficients = new double[Math.Max(discretization.Element.Electric.Size, discretization.Element.Magnetic.Size)];
        List<Tap> unsorted = [];
        foreach (var (point, places) in points.Index())
        {
            foreach (CornerPoint at in places.Where(place => discretization.Partition.Owns(place.Cell)))
            {
                foreach (FieldKind field in Enum.GetValues<FieldKind>())
                {
                    PointValue value = PointValue.Of(discretization, field, at, 1.0 / places.Length);
                    unsorted.Add(new Tap(point, at.Cell, field, value));
                }
            }
        }

        // In this order each cell's coefficients are read only once.
        taps = [.. unsorted.OrderBy(tap => (tap.Cell, tap.Field))];
    }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>The cells of this rank that are read, which a time stepper must be told to watch.</summary>
    public IEnumerable<int> Cells => taps.Select(tap => tap.Cell).Distinct();

    /// <summary>
    /// Writes the fields at each point to <c>values</c>, on all ranks. Every MPI rank must call this.
    /// </summary>
    public void Sample(ICellFields fields, ICommunicator communicator, Span<FieldValue> values)
    {
        SampleShare(fields, values);
        communicator.Sum(MemoryMarshal.Cast<FieldValue, double>(values[..Count]));
    }

    /// <summary>Writes this rank's share of each value. The shares of all ranks add up to the value.</summary>
    public void SampleShare(ICellFields fields, Span<FieldValue> values)
    {
        values[..Count].Clear();
        (int Cell, FieldKind Field) loaded = (-1, default);
        foreach (Tap tap in taps)
        {
            IReferenceSpace space = fields.Discretization.Element.Space(tap.Field);
            if ((tap.Cell, tap.Field) != loaded)
            {
                loaded = (tap.Cell, tap.Field);
                fields.Read(tap.Field, tap.Cell, coefficients.AsSpan(0, space.Size));
            }

            values[tap.Point] += FieldValue.Of(tap.Field, tap.Value.From(coefficients));
        }
    }

    /// <summary>What one field on one corner contributes to one point.</summary>
    private sealed record Tap(int Point, int Cell, FieldKind Field, PointValue Value);
}
