using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Sparse;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Where the entries of the cells' vectors y lie. The head of y is private to a cell and the tail is shared with its
/// neighbours: scalars and multipliers for the standard spaces; nothing and scalars for the swapped ones. An extended
/// vector holds the private entries of this rank's cells, this rank's shared unknowns, and copies of the other ranks'
/// that its cells touch. It begins with the scalars, and has a right-hand side in each lane of its packs. Bloch phases
/// enter only between the shared unknowns and the tails, so the cells' matrices stay real.
/// </summary>
internal sealed class CellVectors<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private const int CellsAtOnce = 64;
    private const int EntriesAtOnce = 2048;

    // Of each entry of the tails among the shared unknowns and copies, or −1; and the entries of each of those.
    private readonly int[] places;
    private readonly int[] entryStarts;
    private readonly int[] entries;
    private readonly IOperator<T>? copier;
    private readonly T[] owned = [];
    private readonly T[] copies = [];
    private readonly Pack[] tails;

    public CellVectors(IDiscretization discretization, Backend backend)
    {
        IElement element = discretization.Element;
        IDofMap scalars = discretization.Dofs(FieldKind.Magnetic);
        int[] cells = discretization.Partition.OwnedCells,
            dofs = new int[checked(cells.Length * element.Magnetic.Size)];
        for (int position = 0; position < cells.Length; position++)
        {
            scalars.CellDofs(cells[position], dofs.AsSpan(position * element.Magnetic.Size, element.Magnetic.Size));
        }

        (Count, Scalars, Private) = (cells.Length, scalars.Range, CellMatrices.PrivateOf(element));
        Shared = CellMatrices.SizeOf(element) - Private;
        var (range, unknowns) = Private > 0 ? Multipliers.Number(discretization) : (scalars.Range, dofs);
        Pattern = new(range, Shared, unknowns);
        Phases = new(Shared, discretization.System.Mesh.Seams is null || !IsComplex<T>() ? []
            : Private > 0 ? Multipliers.Steps(discretization)
            : [.. cells.SelectMany(cell => Enumerable.Range(0, Shared).Select(i => scalars.Step(cell, i)))]);
        Phases.MoveTo(discretization.System.Bloch);

        List<int> foreign = [];
        (places, tails) = (new int[unknowns.Length], LargeArrays.Allocate<Pack>(unknowns.Length));
        for (int entry = 0; entry < places.Length; entry++)
        {
            int unknown = unknowns[entry];
            places[entry] =
                unknown < 0 ? -1 : range.Contains(unknown) ? unknown - range.First : range.Count + foreign.Count;
            if (places[entry] >= range.Count)
            {
                foreign.Add(unknown);
            }
        }

        (entryStarts, entries) = Transpose(places, range.Count + foreign.Count);
        if (backend.Communicator.Size > 1)
        {
            copier = backend.CreateMatrix<T>(new CliquePattern(range, 1, [.. foreign]).Gather(backend.Communicator));
            (owned, copies) = (new T[range.Count], new T[foreign.Count]);
        }

        // Below this much arithmetic in a sweep, waking a thread costs more than it saves.
        Threads =
            (long)Count * (Private + Shared) * (Private + Shared) < 200_000 ? SingleThread.Instance : backend.Threads;
    }

    public int Count { get; }

    public int Private { get; }

    public int Shared { get; }

    public IndexRange Scalars { get; }

    public CliquePattern Pattern { get; }

    public TailPhases<T> Phases { get; }

    public IThreadTeam Threads { get; }

    private int FirstShared => Count * Private;

    private int FirstCopy => FirstShared + Pattern.Range.Count;

    public Pack[] NewExtended() => LargeArrays.Allocate<Pack>(FirstCopy + copies.Length);

    public Memory<Pack> SharedPart(Pack[] extended) => extended.AsMemory(FirstShared..FirstCopy);

    /// <summary>The scalars in their lanes, and zeros elsewhere.</summary>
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

    public void Restrict(Pack[] extended, IReadOnlyList<T[]> scalars) =>
        Threads.ForPieces(Scalars.Count, EntriesAtOnce, (first, end) =>
        {
            for (int lane = 0; lane < scalars.Count; lane++)
            {
                PackedVectors.Take(extended.AsSpan(first), lane, scalars[lane].AsSpan(first..end));
            }
        });

    /// <summary>Brings the copies up to date in the first lanes. Collective.</summary>
    public void Fetch(Pack[] extended, int lanes)
    {
        for (int lane = 0; lane < lanes && copier is not null; lane++)
        {
            PackedVectors.Take(SharedPart(extended).Span, lane, owned.AsSpan());
            copier.Apply(owned, copies);
            PackedVectors.Put<T>(copies, extended.AsSpan(FirstCopy), lane);
        }
    }

    /// <summary>One cell's part of an extended vector that nothing shares.</summary>
    public Span<Pack> Head(int position, Pack[] extended) => extended.AsSpan(position * Private, Private);

    /// <summary>One cell's y.</summary>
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

    /// <summary>Starts to fetch what <see cref="Load"/> will gather for a cell, if there is one.</summary>
    public void Prefetch(int position, Pack[] extended)
    {
        foreach (int place in (uint)position < Count ? places.AsSpan(position * Shared, Shared) : [])
        {
            PackMath.Prefetch(ref extended[Math.Max(0, FirstShared + place)]);
        }
    }

    /// <summary>Keeps one cell's tail for <see cref="AddTails"/>.</summary>
    public void StoreTail(int position, ReadOnlySpan<Pack> y)
    {
        Span<Pack> tail = tails.AsSpan(position * Shared, Shared);
        y[Private..].CopyTo(tail);
        Phases.Apply(position, tail, conjugate: true);
    }

    /// <summary>
    /// Adds the stored tails of all ranks to the shared unknowns, in the first lanes at least. Collective.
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

    /// <summary>Calls the job with each cell's position and room for its y, on all threads.</summary>
    /// <param name="descending">
    /// From the last cell down, so that a backward sweep reads memory in one direction.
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

    private static (int[] Starts, int[] Entries) Transpose(int[] places, int count)
    {
        // Those without a place come first.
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
            entries[ends[places[entry] + 1]++] = entry;
        }

        return (ends[..^1], entries);
    }
}
