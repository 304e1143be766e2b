using System.Numerics;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Threads;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral.Pencils;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// Searches the slices of a spectrum side by side, on threads or on groups of ranks with a pencil each.
/// </summary>
internal sealed class SharedSlices<T>(IDiscretization discretization, FieldKind form, Backend backend)
    where T : unmanaged, INumberBase<T>
{
    private readonly ICommunicator ranks = backend.Communicator;

    /// <summary>Null if the problem is so large that all had better share one slice at a time. Collective.</summary>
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

    private SlicePairs<T>[] OnGroups(List<Slice> slices, int size)
    {
        // A rank of a group takes the cells of as many ranks of the whole job as there are groups.
        int groups = ranks.Size / size, own = ranks.Rank / size;
        int[] owners = [.. Enumerable.Range(0, discretization.System.Mesh.CellCount)
            .Select(cell => discretization.Partition.Owner(cell) / groups)];
        var part =
            new Discretization(discretization.System, discretization.Element, new(owners, ranks.Rank % size, size));
        var found = new SlicePairs<T>[slices.Count];
        using (Backend group = backend.Group(size))
        using (var pencil = new FormPencil<T>(part, form, group))
        {
            for (int slice = own; slice < slices.Count; slice += groups)
            {
                found[slice] = pencil.Search(slices[slice]);
            }
        }

        int[] wanted = PlacesIn(part.Dofs(form));
        var (first, count, total) = part.Dofs(form).Range;
        for (int group = 0, parts = PartCount<T>(); group < groups; group++)
        {
            int start = group == own ? first : group < own ? total : 0;
            using IHalo halo =
                ranks.CreateHalo(new(parts * start, group == own ? parts * count : 0, parts * total), wanted);
            for (int slice = group; slice < slices.Count; slice += groups)
            {
                found[slice] = Spread(found[slice], halo, speaks: ranks.Rank == group * size);
            }
        }

        return found;
    }

    /// <summary>Where the parts of this rank's unknowns lie in another numbering.</summary>
    private int[] PlacesIn(IDofMap other)
    {
        IDofMap own = discretization.Dofs(form);
        int functions = discretization.Element.Space(form).Size, parts = PartCount<T>();
        int[] places = new int[parts * own.Range.Count], here = new int[functions], there = new int[functions];
        for (int cell = 0; cell < discretization.System.Mesh.CellCount; cell++)
        {
            own.CellDofs(cell, here);
            other.CellDofs(cell, there);
            for (int entry = 0; entry < parts * functions; entry++)
            {
                var (i, part) = Math.DivRem(entry, parts);
                if (own.Range.Contains(here[i]))
                {
                    places[parts * (here[i] - own.Range.First) + part] = parts * there[i] + part;
                }
            }
        }

        return places;
    }

    /// <summary>From one group to all ranks. Only one rank speaks, so a sum with the others' zeros is exact.</summary>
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
