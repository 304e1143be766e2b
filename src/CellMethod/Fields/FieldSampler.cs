using System.Runtime.InteropServices;

namespace KiteVerify.CellMethod.Fields;

/// <summary>
/// Evaluates fields at fixed points, again and again, without allocating. Where fields jump it gives their mean.
/// </summary>
internal sealed class FieldSampler
{
    private readonly Tap[] taps;
    private readonly double[] coefficients;

    /// <param name="discretization">Of the fields to come.</param>
    /// <param name="points">For each point, the corners that hold it.</param>
    public FieldSampler(IDiscretization discretization, IReadOnlyList<CornerPoint[]> points)
    {
        Count = points.Count;
        coefficients = new double[Math.Max(discretization.Element.Electric.Size, discretization.Element.Magnetic.Size)];
        taps = [.. points
            .SelectMany((places, point) => places
                .Where(at => discretization.Partition.Owns(at.Cell))
                .SelectMany(_ => Enum.GetValues<FieldKind>(), (at, field) =>
                    new Tap(point, at.Cell, field, PointValue.Of(discretization, field, at, 1.0 / places.Length))))
            .OrderBy(tap => (tap.Cell, tap.Field))];
    }

    public int Count { get; }

    /// <summary>The cells of this rank that are read: a stepper must watch them.</summary>
    public IEnumerable<int> Cells => taps.Select(tap => tap.Cell).Distinct();

    /// <summary>Collective.</summary>
    public void Sample(ICellFields fields, ICommunicator communicator, Span<FieldValue> values)
    {
        SampleShare(fields, values);
        communicator.Sum(MemoryMarshal.Cast<FieldValue, double>(values[..Count]));
    }

    /// <summary>This rank's share of each value. The shares of all ranks add up to it.</summary>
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

    private sealed record Tap(int Point, int Cell, FieldKind Field, PointValue Value);
}
