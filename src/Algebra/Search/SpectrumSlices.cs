using System.Numerics;

namespace KiteVerify.Algebra.Search;

/// <summary>A stretch of a spectrum, and the number of eigenvalues below each end.</summary>
internal sealed record Slice(double Low, double High, int BelowLow, int BelowHigh);

/// <summary>
/// Consecutive eigenpairs, and the number of eigenvalues below them. No cluster reaches across their ends.
/// </summary>
internal sealed record SlicePairs<T>(int Below, EigenSolution<T> Pairs);

/// <summary>
/// Cuts a window with many eigenvalues into slices, by inertia. A search takes time with the square of its count,
/// so slices of one size make the whole linear. The cuts depend on nothing but the pencil and the window.
/// </summary>
internal sealed class SpectrumSlices<T>(IPencil<T> pencil, Inertia<T> inertia)
    where T : unmanaged, INumberBase<T>
{
    private const int MostGuesses = 12;

    /// <summary>Null if the window is better searched whole.</summary>
    public List<Slice>? Between(double low, double high)
    {
        if (Inside(low, high) <= SpectrumSlices.Uncut)
        {
            return null;
        }

        List<Slice> slices = [];
        Cut(low, high, slices);
        return slices;
    }

    /// <summary>
    /// Of a window that holds a few more than the count. Null too if a huge cluster leaves no such window.
    /// </summary>
    public List<Slice>? Around(int count, double target)
    {
        if (count <= SpectrumSlices.Uncut)
        {
            return null;
        }

        // In the plane the count grows about as the radius does.
        target = target > 0 ? inertia.Clamp(target) : 0;
        double spare = 8 + count / 16, aim = count + spare / 2, narrow = 0, wide = double.PositiveInfinity;
        double span = aim * pencil.Scale.Spacing, radius = Math.Max(span / 2, span - target);
        for (int guess = 0; guess < MostGuesses; guess++)
        {
            int inside = Inside(target - radius, target + radius);
            if (inside >= count && inside <= count + spare * (1 + guess / 3))
            {
                return Between(Math.Max(target - radius, -pencil.Scale.Lowest), target + radius);
            }

            (narrow, wide) = inside < count ? (radius, wide) : (narrow, radius);
            radius *= double.IsFinite(wide) || guess == 0 ? aim / Math.Max(inside, aim / 8)
                : Math.Pow(aim / Math.Max(inside, aim / 8), 1 + guess);
            radius = radius > narrow && radius < wide ? radius : (narrow + wide) / 2;
        }

        return null;
    }

    private int Inside(double low, double high) => inertia.Below(high) - inertia.Below(low);

    /// <summary>A cluster stays whole, however many copies it has.</summary>
    private void Cut(double low, double high, List<Slice> slices)
    {
        int inside = Inside(low, high);
        if (inside <= SpectrumSlices.Most || high - low < 1e-3 * (high + pencil.Scale.Lowest))
        {
            slices.AddRange(inside == 0 ? [] : [new(low, high, inertia.Below(low), inertia.Below(high))]);
            return;
        }

        // An even number suits two threads or ranks.
        int pieces = 2 * (int)Math.Ceiling(inside / (2.0 * SpectrumSlices.Typical));
        double At(int piece) => piece == pieces ? high : low + (high - low) * piece / pieces;
        for (int piece = 0; piece < pieces; piece++)
        {
            Cut(At(piece), At(piece + 1), slices);
        }
    }
}

/// <summary>The sizes of slices, and their union.</summary>
internal static class SpectrumSlices
{
    /// <summary>The most eigenvalues that are sought in one piece.</summary>
    public const int Uncut = 96;

    /// <summary>Here the factorizations of a slice cost about as much as keeping its basis orthogonal.</summary>
    public const int Typical = 56;

    public const int Most = 72;

    /// <summary>
    /// Inertia has numbered every pair, so those that two slices share are taken from the lower alone.
    /// </summary>
    public static EigenSolution<T> Join<T>(SlicePairs<T>[] slices)
    {
        List<EigenSolution<T>> parts = [];
        int next = slices[0].Below;
        foreach (var (below, pairs) in slices)
        {
            int shared = below <= next ? Math.Min(next - below, pairs.Values.Length) : throw new ComputationException(
                "The counts of two slices of the spectrum contradict each other, so no result is given.");
            parts.Add(pairs.Take(shared, pairs.Values.Length - shared));
            next += pairs.Values.Length - shared;
        }

        return new(
            [.. parts.SelectMany(part => part.Values)], [.. parts.SelectMany(part => part.Residuals)],
            [.. parts.SelectMany(part => part.Vectors)]);
    }
}
