using System.Numerics;

namespace KiteVerify.Algebra.Search;

/// <summary>An interval of a spectrum, with the number of eigenvalues below each of its ends.</summary>
internal sealed record Slice(double Low, double High, int BelowLow, int BelowHigh);

/// <summary>
/// The consecutive eigenpairs found in a slice, and the number of eigenvalues below them. No cluster of eigenvalues
/// reaches across their ends.
/// </summary>
internal sealed record SlicePairs<T>(int Below, EigenSolution<T> Pairs);

/// <summary>
/// Cuts an interval (a "window") with many eigenvalues into slices that are searched separately, which is known as
/// spectrum slicing. Sylvester's law of inertia gives the count in each. The time of one search grows with the square
/// of its count, so slices of a fixed size make the total linear. The cuts depend on nothing but the eigenproblem and
/// the window.
/// </summary>
internal sealed class SpectrumSlices<T>(IPencil<T> pencil, Inertia<T> inertia)
    where T : unmanaged, INumberBase<T>
{
    private const int MostGuesses = 12;

    /// <summary>Returns the slices of a window, or null if the window is better searched whole.</summary>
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
    /// Returns the slices of a window around the target that holds a few more than <paramref name="count"/>
    /// eigenvalues. Returns null if so few are better searched whole, or if a huge cluster leaves no such window.
    /// </summary>
    public List<Slice>? Around(int count, double target)
    {
        if (count <= SpectrumSlices.Uncut)
        {
            return null;
        }

        // In the plane the count grows about in proportion to the window's radius. The radii "narrow" and "wide"
        // are known to hold too few and too many, and each guess is kept between them.
        target = target > 0 ? inertia.Clamp(target) : 0;
        double spare = 8 + count / 16, aim = count + spare / 2;
        double narrow = 0, wide = double.PositiveInfinity;
        double span = aim * pencil.Scale.Spacing, radius = Math.Max(span / 2, span - target);
        for (int guess = 0; guess < MostGuesses; guess++)
        {
            int inside = Inside(target - radius, target + radius);
            if (inside >= count && inside <= count + spare * (1 + guess / 3))
            {
                return Between(Math.Max(target - radius, -pencil.Scale.Lowest), target + radius);
            }

            if (inside < count)
            {
                narrow = radius;
            }
            else
            {
                wide = radius;
            }

            double ratio = aim / Math.Max(inside, aim / 8);
            radius *= double.IsFinite(wide) || guess == 0 ? ratio : Math.Pow(ratio, 1 + guess);
            radius = radius > narrow && radius < wide ? radius : (narrow + wide) / 2;
        }

        return null;
    }

    private int Inside(double low, double high) => inertia.Below(high) - inertia.Below(low);

    /// <summary>
    /// Divides an interval recursively and appends the slices that are not empty. A tight cluster stays whole, however
    /// many eigenvalues it has.
    /// </summary>
    private void Cut(double low, double high, List<Slice> slices)
    {
        int inside = Inside(low, high);
        if (inside <= SpectrumSlices.Most || high - low < 1e-3 * (high + pencil.Scale.Lowest))
        {
            if (inside != 0)
            {
                slices.Add(new(low, high, inertia.Below(low), inertia.Below(high)));
            }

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

/// <summary>Holds the sizes of slices, and joins their results.</summary>
internal static class SpectrumSlices
{
    /// <summary>The most eigenvalues that are sought in one piece.</summary>
    public const int Uncut = 96;

    /// <summary>
    /// The number of eigenvalues that a cut aims at. At this size the factorizations of a slice cost about as much as
    /// keeping its Krylov basis orthogonal.
    /// </summary>
    public const int Typical = 56;

    /// <summary>A slice with more eigenvalues than this is cut again.</summary>
    public const int Most = 72;

    /// <summary>
    /// Joins the results of consecutive slices. The counts have numbered every pair, so those that two slices share are
    /// taken from the lower slice alone.
    /// </summary>
    public static EigenSolution<T> Join<T>(SlicePairs<T>[] slices)
    {
        List<EigenSolution<T>> parts = [];
        int next = slices[0].Below;
        foreach (var (below, pairs) in slices)
        {
            if (below > next)
            {
                throw new ComputationException(
                    "The counts of two slices of the spectrum contradict each other, so no result is given.");
            }

            int shared = Math.Min(next - below, pairs.Values.Length);
            parts.Add(pairs.Take(shared, pairs.Values.Length - shared));
            next += pairs.Values.Length - shared;
        }

        return new(
            [.. parts.SelectMany(part => part.Values)], [.. parts.SelectMany(part => part.Residuals)],
            [.. parts.SelectMany(part => part.Vectors)]);
    }
}
