namespace KiteVerify.Verification.Specimens;

/// <summary>
/// Draws the sources of a random 3D test problem: electric and magnetic currents at a point, on a facet (a side of a
/// cell) and in a cell, and the field values on driven walls. The checks of the energy balance and of the time-stepping
/// kernel use them.
/// </summary>
internal static class RandomSources
{
    /// <param name="givesElectric">
    /// Whether to prescribe the electric field on some PEC walls too. Assembled matrices cannot step such a source.
    /// </param>
    public static Source[] Draw(WaveSystem system, Random random, bool givesElectric)
    {
        Mesh mesh = system.Mesh;
        int[] facets = [.. Enumerable.Range(0, mesh.Twins.Length)];
        int[] Some(Func<int, bool> wanted) => [.. facets.Where(facet => wanted(facet) && random.Next(3) == 0)];
        SourceSupport[] Currents() =>
        [
            new PointSupport(mesh.Map(new(random.Next(mesh.CellCount), random.Next(4), new(0.1, 0.2, 0.15))).Position),
            new CurveSupport([new(random.Next(facets.Length), Reversed: false)]),
            new RegionSupport([random.Next(mesh.CellCount)]),
        ];

        IEnumerable<Source> On(FieldKind field, params SourceSupport[] supports) =>
            supports.Select(support => Next(support, field, random));
        return
        [
            .. On(FieldKind.Electric, Currents()),
            .. On(FieldKind.Magnetic, Currents()),
            .. On(FieldKind.Magnetic,
                new DrivenWallSupport([.. facets.Where(facet => system.Walls[facet] == Wall.Driven)])),
            .. givesElectric
                ? On(FieldKind.Electric, new DrivenWallSupport(Some(facet => system.Walls[facet] == Wall.Electric)))
                : [],
        ];
    }

    /// <summary>
    /// Returns a source with a random direction, wave vector k and frequency ω. One in three is the travelling wave
    /// cos(k·x − ωt), and the others are the product cos(k·x) sin(ωt).
    /// </summary>
    private static Source Next(SourceSupport support, FieldKind field, Random random)
    {
        Point direction = random.NextPoint(3);
        Point wave = random.NextPoint(3);
        double omega = 4 * random.NextFactor();
        FieldValue Value(double phase) => FieldValue.Of(field, Math.Cos(phase) * direction);
        return random.Next(3) == 0
            ? new GeneralSource("a random source", support, field, (at, t) => Value(wave.Dot(at) - omega * t))
            : new SeparableSource("a random source", support, field,
                at => Value(wave.Dot(at)), t => Math.Sin(omega * t));
    }
}
