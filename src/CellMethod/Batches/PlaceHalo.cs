namespace KiteVerify.CellMethod.Batches;

/// <summary>Fills some places of an array with what other ranks hold at places of theirs.</summary>
internal sealed class PlaceHalo(IHalo halo, int[] offeredPlaces, int[] wantedPlaces) : IDisposable
{
    private readonly double[] offered = new double[offeredPlaces.Length];
    private readonly double[] wanted = new double[wantedPlaces.Length];

    /// <summary>Gives each rank the values of all members of the groups that it has a member in. Collective.</summary>
    /// <param name="groups">The same on all ranks.</param>
    /// <param name="count">The number of a member's values.</param>
    /// <param name="places">
    /// Of a member's values on this rank. Called once for each member that is sent or fetched.
    /// </param>
    public static PlaceHalo Of<TMember>(
        ICommunicator communicator,
        IEnumerable<TMember[]> groups,
        Func<TMember, int> owner,
        Func<TMember, int> count,
        Func<TMember, IEnumerable<int>> places)
    {
        int[] counts = new int[communicator.Size];
        List<int> own = [], ghosts = [];
        List<(int Owner, int Position, int Count)> origins = [];
        foreach (TMember[] group in groups)
        {
            int[] owners = Array.ConvertAll(group, member => owner(member));
            for (int i = 0; i < owners.Length && owners.AsSpan().ContainsAnyExcept(owners[0]); i++)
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
