namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Sorts this MPI rank's cells into classes that have the same matrices: straight translates of each other in one
/// constant medium. A built-in or uniformly refined mesh has few classes, which saves the eigensolver most of its dense
/// work and memory. A cell is named by its position in the rank's list of owned cells.
/// </summary>
internal sealed class CellClasses
{
    /// <summary>Coordinates carry rounding errors, so cells count as equal when they agree in this many bits.</summary>
    private const int Bits = 43;

    private readonly int[] classOf;
    private readonly List<int> firsts = [];
    private readonly List<int> lasts = [];

    public CellClasses(IDiscretization discretization)
    {
        int[] cells = discretization.Partition.OwnedCells;
        var known = new Dictionary<Key, int>();
        classOf = new int[cells.Length];
        for (int position = 0; position < cells.Length; position++)
        {
            // The masses of another kind of discretization may depend on more than shape and medium.
            Key? key = discretization.FollowsFromElement ? KeyOf(discretization.System, cells[position]) : null;
            if (key is null || known.TryAdd(key, Count))
            {
                firsts.Add(position);
                lasts.Add(position);
            }

            classOf[position] = key is null ? Count - 1 : known[key];
            lasts[classOf[position]] = position;
        }
    }

    /// <summary>The number of classes. They are numbered in the order of their first cells.</summary>
    public int Count => firsts.Count;

    /// <summary>Returns the class of a cell.</summary>
    public int this[int position] => classOf[position];

    /// <summary>Returns the position of a class's first cell.</summary>
    public int First(int cellClass) => firsts[cellClass];

    /// <summary>Returns the position of a class's last cell.</summary>
    public int Last(int cellClass) => lasts[cellClass];

    /// <summary>Returns a cell's medium and rounded Jacobian, or null if the cell needs a class of its own.</summary>
    private static Key? KeyOf(WaveSystem system, int cell)
    {
        Medium medium = system.Media[cell];
        if (system.Mesh.IsCurved(cell) || medium.Varies(FieldKind.Magnetic) || medium.Varies(FieldKind.Electric))
        {
            return null;
        }

        // The unit of rounding follows the cell's smallest height, so that a sliver's shape is kept as well as any
        // other.
        Matrix3 frame = system.Mesh.CornerFrame(cell, 0);
        double extent = Math.Abs(frame.XX) + Math.Abs(frame.XY) + Math.Abs(frame.YX) + Math.Abs(frame.YY);
        int exponent = Math.ILogB(frame.Determinant / extent) + 2;
        double Rounded(double value) => Math.Round(Math.ScaleB(value, Bits - exponent));
        return new(medium, exponent, new(Rounded(frame.XX), Rounded(frame.XY), Rounded(frame.YX), Rounded(frame.YY)));
    }

    private sealed record Key(Medium Medium, int Exponent, Matrix3 Frame)
    {
        public bool Equals(Key? other) =>
            other is not null && ReferenceEquals(Medium, other.Medium) && Exponent == other.Exponent
                && Frame == other.Frame;

        public override int GetHashCode() => Frame.GetHashCode();
    }
}
