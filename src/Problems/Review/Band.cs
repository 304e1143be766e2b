using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// A range of frequencies that a job is about, in the user's units. The checks of <see cref="Advice"/> judge the mesh
/// and the perfectly matched layer (PML) against it.
/// </summary>
/// <param name="Low">The frequency for which the PML must be thick enough, or 0 if there is no such demand.</param>
/// <param name="High">The frequency that the cells must resolve.</param>
/// <param name="Sought">Whether fields are wanted there, or only the frequencies of resonances.</param>
/// <param name="What">Words for a warning that say where <paramref name="High"/> comes from.</param>
internal sealed record Band(double Low, double High, Sought Sought, string What, Origin Origin = default)
{
    /// <summary>
    /// Returns the bands of a run's monitors and of its ring-down (its search for resonances). If it has neither, this
    /// returns the band of the source that reaches the highest frequency.
    /// </summary>
    public static Band[] OfRun(Model model, TimeSettings time)
    {
        List<Band> asked = [];
        if (model.Problem.Monitors is { Frequencies.Count: > 0 } monitors)
        {
            double low = monitors.Frequencies.Where(frequency => frequency > 0).DefaultIfEmpty().Min();
            double high = monitors.Frequencies.Concat(monitors.WholeField).Max();
            asked.Add(
                new(low, high, Sought.Fields, "the monitors' highest frequency", monitors.Origin));
        }

        // A ring-down's band is a range to search and may well start at 0, so the PML is judged at its middle.
        if (model.Problem.RingDown is { } ringDown)
        {
            double middle = (ringDown.Low + ringDown.High) / 2;
            asked.Add(
                new(middle, ringDown.High, Sought.Resonances, "the top of the ring-down's band", ringDown.Origin));
        }

        return asked.Count > 0
            ? [.. asked]
            : [.. SourceSpectrum.Bands(model, time).OrderByDescending(band => band.High).Take(1)];
    }
}

/// <summary>
/// The kind of result that a job wants. Fields need a finer mesh than the frequencies of resonances do.
/// </summary>
internal enum Sought
{
    Fields,
    Resonances,
}
