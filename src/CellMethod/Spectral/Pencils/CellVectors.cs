using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Sparse;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Moves values between the global vectors of the plane eigensolver and the local vectors y of the cells. The head of y
/// is private to its cell, and the tail is shared with the neighbours. In the standard spaces the head holds the scalar
/// field and the tail the Lagrange multipliers on the cell's edges. In the swapped spaces the head is empty and the
/// tail holds the scalar field.
/// An extended vector lists the heads of this MPI rank's cells, then this rank's shared unknowns, and then copies of
/// the other ranks' shared unknowns that its cells touch. So it always begins with the scalar field. Its entries are
/// packs: SIMD vectors with another right-hand side in each lane.
/// Bloch phases enter only between the shared unknowns and the tails, so the cells' matrices stay real. A cell is named
/// by its position among the rank's cells.
/// </summary>
internal sealed class CellVectors<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private const int CellsAtOnce = 64;
    private const int EntriesAtOnce = 2048;

    /// <summary>
    /// For each entry of all tails, its place among the shared unknowns and copies, or −1 if it has none.
    /// </summary>
    private readonly int[] places;

    /// <summary>
    /// The inverse of that map: place p has the entries from entries[entryStarts[p]] up to the next start.
    /// </summary>
    private readonly int[] entryStarts;
    private readonly int[] entries;

    /// <summary>
    /// The matrix that copies other ranks' shared unknowns to this rank. It is null on a single rank.
    /// </summary>
    private readonly IOperator<T>? copier;
    private readonly T[] owned = [];
    private readonly T[] copies = [];
    private readonly Pack[] tails;

    public CellVectors(IDiscretization discretization, Backend backend)
    {
        IElement element = discretization.Element;
        IDofMap scalars = discretization.Dofs(FieldKind.Magnetic);
        int[] cells = discretization.Partition.OwnedCells;
        int[] dofs = new int[checked(cells.Length * element.Magnetic.Size)];
        for (int position = 0; position < cells.Length; position++)
        {
            scalars.CellDofs(cells[position], dofs.AsSpan(position * element.Magnetic.Size, element.Magnetic.Size));
        }

        Count = cells.Length;
        Scalars = scalars.Range;
        Private = CellMatrices.PrivateOf(element);
        Shared = CellMatrices.SizeOf(element) - Private;
        var (range, unknowns) = Private > 0 ? Multipliers.Number(discretization) : (scalars.Range, dofs);
        Pattern = new(range, Shared, unknowns);
        LatticeStep[] steps = [];
        if (discretization.System.Mesh.Seams is not null && IsComplex<T>())
        {
            steps = Private > 0
                ? Multipliers.Steps(discretization)
                : [.. cells.SelectMany(cell => Enumerable.Range(0, Shared).Select(i => scalars.Step(cell, i)))];
        }

        Phases = new(Shared, steps);
        Phases.MoveTo(discretization.System.Bloch);

        List<int> foreign = [];
        places = new int[unknowns.Length];
        tails = LargeArrays.Allocate<Pack>(unknowns.Length);
        for (int entry = 0; entry < places.Length; entry++)
        {
            int unknown = unknowns[entry];
            if (unknown < 0)
            {
                places[entry] = -1;
            }
            else if (range.Contains(unknown))
            {
                places[entry] = unknown - range.First;
            }
            else
            {
                places[entry] = range.Count + foreign.Count;
                foreign.Add(unknown);
            }
        }

        (entryStarts, entries) = Transpose(places, range.Count + foreign.Count);
        if (backend.Communicator.Size > 1)
        {
            copier = backend.CreateMatrix<T>(new CliquePattern(range, 1, [.. foreign]).Gather(backend.Communicator));
            (owned, copies) = (new T[range.Count], new T[foreign.Count]);
        }

        // Below this much arithmetic in a pass over the cells, waking a thread costs more than it saves.
        Threads =
            (long)Count * (Private + Shared) * (Private + Shared) < 200_000 ? SingleThread.Instance : backend.Threads;
    }

    /// <summary>The number of this rank's cells.</summary>
    public int Count { get; }

    /// <summary>The length of a cell's head.</summary>
    public int Private { get; }

    /// <summary>The length of a cell's tail.</summary>
    public int Shared { get; }

    /// <summary>This rank's unknowns of the scalar field.</summary>
    public IndexRange Scalars { get; }

    /// <summary>The global number of each entry of each tail, which fixes the pattern of the sparse system.</summary>
    public CliquePattern Pattern { get; }

    public TailPhases<T> Phases { get; }

    public IThreadTeam Threads { get; }

    private int FirstShared => Count * Private;

    private int FirstCopy => FirstShared + Pattern.Range.Count;

    public Pack[] NewExtended() => LargeArrays.Allocate<Pack>(FirstCopy + copies.Length);

    public Memory<Pack> SharedPart(Pack[] extended) => extended.AsMemory(FirstShared..FirstCopy);

    /// <summary>Fills an extended vector with one scalar field in each lane, and with zeros elsewhere.</summary>
    public void Extend(IReadOnlyList<T[]> scalars, Pack[] extended) =>
        Threads.ForPieces(extended.Length, EntriesAtOnce, (first, end) =>
        {
            extended.AsSpan(first..end).Clear();
            for (int lane = 0; lane < scalars.Count && first < Scalars.Count; lane++)
            {
                PackedVectors.Put<T>(scalars[lane].AsSpan(first..Math.Min(end, Scalars.Count)),
                    extended.AsSpan(first), lane);
            }
        });

    /// <summary>Copies the scalar field in each lane of an extended vector to its own array.</summary>
    public void Restrict(Pack[] extended, IReadOnlyList<T[]> scalars) =>
        Threads.ForPieces(Scalars.Count, EntriesAtOnce, (first, end) =>
        {
            for (int lane = 0; lane < scalars.Count; lane++)
            {
                PackedVectors.Take(extended.AsSpan(first), lane, scalars[lane].AsSpan(first..end));
            }
        });

    /// <summary>
    /// Updates the copies of other ranks' unknowns in the first <c>lanes</c> lanes. Every MPI rank must call this.
    /// </summary>
    public void Fetch(Pack[] extended, int lanes)
    {
        for (int lane = 0; lane < lanes && copier is not null; lane++)
        {
            PackedVectors.Take(SharedPart(extended).Span, lane, owned.AsSpan());
            copier.Apply(owned, copies);
            PackedVectors.Put<T>(copies, extended.AsSpan(FirstCopy), lane);
        }
    }

    /// <summary>Returns a cell's head within an extended vector.</summary>
    public Span<Pack> Head(int position, Pack[] extended) => extended.AsSpan(position * Private, Private);

    /// <summary>Gathers a cell's y from an extended vector, and puts the Bloch phases on its tail.</summary>
    public void Load(int position, Pack[] extended, Span<Pack> y)
    {
        Head(position, extended).CopyTo(y);
        Span<Pack> tail = y.Slice(Private, Shared), shared = extended.AsSpan(FirstShared);
        ReadOnlySpan<int> own = places.AsSpan(position * Shared, Shared);
        for (int i = 0; i < own.Length; i++)
        {
            tail[i] = own[i] < 0 ? default : shared[own[i]];
        }

        Phases.Apply(position, tail, conjugate: false);
    }

    /// <summary>
    /// Starts to fetch into the cache what <see cref="Load"/> will gather for a cell, if that cell exists.
    /// </summary>
    public void Prefetch(int position, Pack[] extended)
    {
        foreach (int place in (uint)position < Count ? places.AsSpan(position * Shared, Shared) : [])
        {
            PackMath.Prefetch(ref extended[Math.Max(0, FirstShared + place)]);
        }
    }

    /// <summary>Keeps a cell's tail, times the conjugate Bloch phases, for <see cref="AddTails"/>.</summary>
    public void StoreTail(int position, ReadOnlySpan<Pack> y)
    {
        Span<Pack> tail = tails.AsSpan(position * Shared, Shared);
        y[Private..].CopyTo(tail);
        Phases.Apply(position, tail, conjugate: true);
    }

    /// <summary>
    /// Adds the stored tails of all ranks to the shared unknowns, at least in the first <c>lanes</c> lanes, and clears
    /// the copies. Every MPI rank must call this.
    /// </summary>
    public void AddTails(Pack[] extended, int lanes)
    {
        Threads.ForPieces(entryStarts.Length - 1, EntriesAtOnce, (first, end) =>
        {
            Span<Pack> shared = extended.AsSpan(FirstShared);
            for (int place = first, entry = entryStarts[first]; place < end; place++)
            {
                for (; entry < entryStarts[place + 1]; entry++)
                {
                    PackMath.Prefetch(ref tails[entries[Math.Min(entry + 64, entries.Length - 1)]]);
                    shared[place] += tails[entries[entry]];
                }
            }
        });

        for (int lane = 0; lane < lanes && copier is not null; lane++)
        {
            PackedVectors.Take(extended.AsSpan(FirstCopy), lane, copies.AsSpan());
            copier.ApplyTransposed(copies, owned);
            Span<T> shared = Lanes<T>(SharedPart(extended).Span);
            for (int i = 0; i < owned.Length; i++)
            {
                shared[i * PerPack<T>() + lane] += owned[i];
            }
        }

        extended.AsSpan(FirstCopy).Clear();
    }

    /// <summary>
    /// Makes a pass over the cells on all threads, calling the job with each cell's position and room for its y.
    /// </summary>
    /// <param name="descending">
    /// Whether to go from the last cell down, so that back substitution reads memory in one direction.
    /// </param>
    public void Sweep(Action<int, Span<Pack>> job, bool descending = false) =>
        Threads.ForPieces(Count, Math.Clamp(Count / 16, 1, CellsAtOnce), (first, end) =>
        {
            Span<Pack> y = Packs(PackMath.Aligned(stackalloc double[(Private + Shared + 1) * Pack.Count]));
            for (int step = first; step < end; step++)
            {
                job(descending ? Count - 1 - step : step, y);
            }
        });

    public void Dispose() => copier?.Dispose();

    /// <summary>Lists the entries of each place, by a counting sort.</summary>
    private static (int[] Starts, int[] Entries) Transpose(int[] places, int count)
    {
        // The entries without a place come first.
        int[] ends = new int[count + 2], entries = new int[places.Length];
        foreach (int place in places)
        {
            ends[place + 2]++;
        }

        for (int place = 0; place <= count; place++)
        {
            ends[place + 1] += ends[place];
        }

        for (int entry = 0; entry < places.Length; entry++)
        {
            int group = places[entry] + 1;
            entries[ends[group]] = entry;
            ends[group]++;
        }

        return (ends[..^1], entries);
    }
}
