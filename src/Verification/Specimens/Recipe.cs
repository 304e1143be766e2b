namespace KiteVerify.Verification.Specimens;

/// <summary>All that is needed to build a random problem again.</summary>
/// <param name="Seed">Of positions, numbering, materials, walls and fields.</param>
/// <param name="Order">The polynomial degree.</param>
/// <param name="Columns">Of the grid that the mesh starts from.</param>
/// <param name="Rows">Of that grid.</param>
/// <param name="Holes">Cells taken out. They may pinch or split the mesh.</param>
/// <param name="Slivers">Cells made some 20 times thinner. In a simplex each adds a vertex.</param>
/// <param name="Spokes">Edges added at one vertex of a mesh of simplices.</param>
/// <param name="Sheets">Interior facets made into walls.</param>
internal sealed record Recipe(
    int Seed, int Order, int Columns, int Rows, int Holes, int Slivers, int Spokes, int Sheets)
{
    private const int SmallestGrid = 2;

    /// <summary>The one kind of all walls. Null mixes both kinds at random.</summary>
    public Wall? Walls { get; init; }

    /// <summary>So many tetrahedra are kept, around one point.</summary>
    public int Cells { get; init; } = int.MaxValue;

    /// <summary>Some tetrahedra are curved, and one material is a formula.</summary>
    public bool Varies { get; init; }

    /// <summary>Some walls are driven. With leapfrog some absorb too, and some materials conduct.</summary>
    public bool IsOpen { get; init; }

    public static Recipe Draw(int seed, int order)
    {
        var random = new Random(seed);
        var (columns, rows) = (random.Next(SmallestGrid, 5), random.Next(SmallestGrid, 4));
        return new(seed, order, columns, rows, random.Next(4), random.Next(3), random.Next(8), random.Next(4));
    }

    /// <summary>The recipes one step simpler, to which a failure is shrunk.</summary>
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
            recipe is { Order: >= 0, Columns: >= SmallestGrid, Rows: >= SmallestGrid, Holes: >= 0, Slivers: >= 0, Spokes: >= 0, Sheets: >= 0 });
    }
}
