namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// A halo exchange between MPI ranks: it fills some places (indices) of an array with the values that other ranks hold
/// at places of their own arrays. The time-stepping kernels use it to share the values around a vertex whose cells
/// belong to several ranks.
/// </summary>
/// <param name="offeredPlaces">The places whose values this rank sends.</param>
/// <param name="wantedPlaces">The places that receive values from other ranks.</param>
internal sealed class PlaceHalo(IHalo halo, int[] offeredPlaces, int[] wantedPlaces) : IDisposable
{
    private readonly double[] offered = new double[offeredPlaces.Length];
    private readonly double[] wanted = new double[wantedPlaces.Length];

    /// <summary>
    /// Plans an exchange in which each rank receives the values of all members of every group in which it owns a
    /// member. A group is, for example, the corners of the cells around a vertex. Every MPI rank must call this.
    /// </summary>
    /// <param name="groups">The groups, which must be the same on all ranks.</param>
    /// <param name="owner">Gives the rank that owns a member.</param>
    /// <param name="count">Gives the number of a member's values.</param>
    /// <param name="places">
    /// Gives the places of a member's values on this rank. It is called once for each member that is sent or fetched.
    /// </param>
    public static PlaceHalo Of<TMember>(
        ICommunicator communicator,
        IEnumerable<TMember[]> groups,
        Func<TMember, int> owner,
        Func<TMember, int> count,
        Func<TMember, IEnumerable<int>> places)
    {
        // The offered values are numbered rank by rank. This counts those of each rank.
        int[] counts = new int[communicator.Size];
        List<int> own = [], ghosts = [];
        List<(int Owner, int Position, int Count)> origins = [];
        foreach (TMember[] group in groups)
        {
            int[] owners = Array.ConvertAll(group, member => owner(member));
            bool spansRanks = owners.Length > 0 && owners.AsSpan().ContainsAnyExcept(owners[0]);
            if (!spansRanks)
            {
                continue;
            }

            for (int i = 0; i < owners.Length; i++)
            {
                if (owners[i] == communicator.Rank)
                {
                    own.AddRange(places(group[i]));
                }
                else if (owners.Contains(communicator.Rank))
                {
                    ghosts.AddRange(places(group[i]));
                    origins.Add((owners[i], counts[owners[i]], count(group[i])));
                }

                counts[owners[i]] += count(group[i]);
            }
        }

        int[] indices = [.. origins.SelectMany(origin =>
            Enumerable.Range(IndexRange.Of(counts, origin.Owner).First + origin.Position, origin.Count))];
        return new(communicator.CreateHalo(IndexRange.Of(counts, communicator.Rank), indices), [.. own], [.. ghosts]);
    }

    /// <summary>
    /// Sends the offered entries of <c>values</c> and overwrites the wanted ones. Every MPI rank must call this.
    /// </summary>
    public void Exchange(Span<double> values)
    {
        for (int i = 0; i < offered.Length; i++)
        {
            offered[i] = values[offeredPlaces[i]];
        }

        halo.Exchange(offered, wanted);
        for (int i = 0; i < wanted.Length; i++)
        {
            values[wantedPlaces[i]] = wanted[i];
        }
    }

    public void Dispose() => halo.Dispose();
}
