using System.Numerics;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Threads;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral.Pencils;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// Searches the slices of a spectrum side by side for <see cref="Eigensolver"/>. A slice is an interval of eigenvalues
/// with a shift of its own. The slices are dealt out to threads or to groups of MPI ranks, each of which builds its own
/// pencil (the matrices of the eigenproblem).
/// </summary>
internal sealed class SharedSlices<T>(IDiscretization discretization, FieldKind form, Backend backend)
    where T : unmanaged, INumberBase<T>
{
    private readonly ICommunicator ranks = backend.Communicator;

    /// <summary>
    /// Returns the eigenpairs of each slice, or null if all threads and ranks had better share one slice at a time, as
    /// when the problem is large. Every MPI rank must call this.
    /// </summary>
    public SlicePairs<T>[]? Search(List<Slice> slices)
    {
        double bytes = EigenMemory.SearchBytes(discretization, form, SpectrumSlices.Most);
        if (ranks.Size == 1)
        {
            return EigenMemory.Workers(bytes, backend.Threads.Count, slices.Count) > 1 ? OnThreads(slices) : null;
        }

        int size = EigenMemory.GroupSize(bytes, ranks.Size, slices.Count);
        return size < ranks.Size && discretization.FollowsFromElement ? OnGroups(slices, size) : null;
    }

    private SlicePairs<T>[] OnThreads(List<Slice> slices)
    {
        var found = new SlicePairs<T>[slices.Count];
        FormPencil<T> Start(Backend alone) => new(discretization, form, alone);
        SharedJobs.Run(backend, slices.Count, Start, (pencil, slice) =>
        {
            found[slice] = pencil.Search(slices[slice]);
            return [];
        });
        return found;
    }

    /// <summary>
    /// Lets each group of <c>size</c> ranks search its slices on the whole mesh, and then spreads the eigenvectors over
    /// all ranks in the original numbering.
    /// </summary>
    private SlicePairs<T>[] OnGroups(List<Slice> slices, int size)
    {
        // A rank of a group takes the cells of as many ranks of the whole job as there are groups.
        int groups = ranks.Size / size;
        int ownGroup = ranks.Rank / size;
        int[] owners = [.. Enumerable.Range(0, discretization.System.Mesh.CellCount)
            .Select(cell => discretization.Partition.Owner(cell) / groups)];
        var part =
            new Discretization(discretization.System, discretization.Element, new(owners, ranks.Rank % size, size));
        var found = new SlicePairs<T>[slices.Count];
        using (Backend group = backend.Group(size))
        using (var pencil = new FormPencil<T>(part, form, group))
        {
            for (int slice = ownGroup; slice < slices.Count; slice += groups)
            {
                found[slice] = pencil.Search(slices[slice]);
            }
        }

        int[] wanted = PlacesIn(part.Dofs(form));
        var (first, count, total) = part.Dofs(form).Range;
        for (int group = 0, parts = PartCount<T>(); group < groups; group++)
        {
            // Only this group offers entries. The ranges of the other ranks are empty, and lie before or after them.
            int emptyStart = group < ownGroup ? total : 0;
            int start = group == ownGroup ? first : emptyStart;
            int offered = group == ownGroup ? parts * count : 0;
            using IHalo halo = ranks.CreateHalo(new(parts * start, offered, parts * total), wanted);
            for (int slice = group; slice < slices.Count; slice += groups)
            {
                found[slice] = Spread(found[slice], halo, speaks: ranks.Rank == group * size);
            }
        }

        return found;
    }

    /// <summary>Returns where the real and imaginary parts of this rank's unknowns lie in another numbering.</summary>
    private int[] PlacesIn(IDofMap other)
    {
        IDofMap own = discretization.Dofs(form);
        int functions = discretization.Element.Space(form).Size, parts = PartCount<T>();
        int[] places = new int[parts * own.Range.Count];
        int[] ownDofs = new int[functions], otherDofs = new int[functions];
        for (int cell = 0; cell < discretization.System.Mesh.CellCount; cell++)
        {
            own.CellDofs(cell, ownDofs);
            other.CellDofs(cell, otherDofs);
            for (int entry = 0; entry < parts * functions; entry++)
            {
                var (i, part) = Math.DivRem(entry, parts);
                if (own.Range.Contains(ownDofs[i]))
                {
                    places[parts * (ownDofs[i] - own.Range.First) + part] = parts * otherDofs[i] + part;
                }
            }
        }

        return places;
    }

    /// <summary>
    /// Sends one slice's eigenpairs from the group that holds them to all ranks. The eigenvalues are broadcast as a
    /// sum, which is exact because only one rank (the one that "speaks") adds anything but zero.
    /// </summary>
    private SlicePairs<T> Spread(SlicePairs<T>? held, IHalo halo, bool speaks)
    {
        int below = (int)ranks.Sum(speaks ? held!.Below : 0);
        int count = (int)ranks.Sum(speaks ? held!.Pairs.Values.Length : 0);
        double[] numbers = speaks ? [.. held!.Pairs.Values, .. held.Pairs.Residuals] : new double[2 * count];
        ranks.Sum(numbers);
        var vectors = new T[count][];
        for (int k = 0; k < count; k++)
        {
            vectors[k] = new T[discretization.Dofs(form).Range.Count];
            halo.Exchange(held is null ? [] : Parts(held.Pairs.Vectors[k].AsSpan()), Parts(vectors[k].AsSpan()));
        }

        return new(below, new(numbers[..count], numbers[count..], vectors));
    }
}
