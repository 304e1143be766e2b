namespace KiteVerify.Verification.Specimens;

/// <summary>
/// The few numbers from which a random test problem (a <c>Specimen</c>) is built. The same recipe always gives the same
/// problem, so a failure can be repeated and then simplified.
/// </summary>
/// <param name="Seed">The seed of the random positions, numbering, materials, walls and fields.</param>
/// <param name="Order">The polynomial degree.</param>
/// <param name="Columns">The number of columns of the grid that the mesh starts from.</param>
/// <param name="Rows">The number of rows of that grid.</param>
/// <param name="Holes">The number of cells to take out. The holes may pinch or split the mesh.</param>
/// <param name="Slivers">The number of cells that are some 20 times thinner. In a simplex each adds a vertex.</param>
/// <param name="Spokes">The number of edges to add at one vertex of a mesh of simplices.</param>
/// <param name="Sheets">The number of attempts to make a random interior side of a cell into a wall.</param>
internal sealed record Recipe(
    int Seed, int Order, int Columns, int Rows, int Holes, int Slivers, int Spokes, int Sheets)
{
    private const int SmallestGrid = 2;

    /// <summary>The kind of all walls. If it is null, electric and magnetic walls are mixed at random.</summary>
    public Wall? Walls { get; init; }

    /// <summary>The greatest number of cells to keep. The tetrahedra that are kept lie around one point.</summary>
    public int Cells { get; init; } = int.MaxValue;

    /// <summary>Whether some tetrahedra are curved and one material varies with position.</summary>
    public bool Varies { get; init; }

    /// <summary>
    /// Whether some walls are driven. With leapfrog, some walls then absorb too, and some materials conduct.
    /// </summary>
    public bool IsOpen { get; init; }

    public static Recipe Draw(int seed, int order)
    {
        var random = new Random(seed);
        int columns = random.Next(SmallestGrid, 5);
        int rows = random.Next(SmallestGrid, 4);
        return new(seed, order, columns, rows, random.Next(4), random.Next(3), random.Next(8), random.Next(4));
    }

    /// <summary>
    /// Returns the recipes that are one step simpler. A property test tries them to shrink a failing case.
    /// </summary>
    public IEnumerable<Recipe> Simpler()
    {
        Recipe[] candidates =
        [
            this with { Order = Order - 1 },
            this with { Columns = Columns - 1 },
            this with { Rows = Rows - 1 },
            this with { Holes = Holes - 1 },
            this with { Slivers = Slivers - 1 },
            this with { Spokes = Spokes - 1 },
            this with { Sheets = Sheets - 1 },
        ];
        return candidates.Where(recipe =>
            recipe is { Order: >= 0, Columns: >= SmallestGrid, Rows: >= SmallestGrid }
                and { Holes: >= 0, Slivers: >= 0, Spokes: >= 0, Sheets: >= 0 });
    }
}
