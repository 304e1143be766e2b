namespace KiteVerify.Formats.Shapes;

/// <summary>
/// Divides a stroke (a segment or an arc with the parameter t) into mesh edges whose wanted size varies along it. It
/// tabulates the number of edges up to t, which is ∫ ds / size over the arc length s, by the trapezoidal rule. Equal
/// steps in that number give the nodes.
/// </summary>
internal sealed class Ruler
{
    private readonly List<double> places = [];
    private readonly List<double> sizes = [];
    private readonly List<double> counts = [];

    /// <summary>Samples the stroke about eight times for each edge.</summary>
    /// <param name="size">The longest edge at each t.</param>
    public Ruler(Stroke stroke, Func<double, double> size)
    {
        double count = 0;
        double t = stroke.From;
        while (places.Count == 0 || places[^1] < stroke.To)
        {
            double here = size(t), speed = stroke.Velocity(t).Length;
            count += places.Count == 0 ? 0 : (t - places[^1]) * speed * (1 / here + 1 / sizes[^1]) / 2;
            places.Add(t);
            sizes.Add(here);
            counts.Add(count);
            t = Math.Min(t + here / speed / 8, stroke.To);
        }

        Least = sizes.Min();
        Greatest = sizes.Max();
    }

    /// <summary>The smallest size along the stroke.</summary>
    public double Least { get; }

    /// <summary>The largest size along the stroke.</summary>
    public double Greatest { get; }

    public double Size(double t) => Interpolate(places, sizes, t);

    /// <summary>
    /// Divides a range of t into edges that are equally long relative to the local size, and returns the t at which
    /// each starts. A remainder of up to <c>slack</c> edges is spread over the others, and gets no edge of its own.
    /// </summary>
    public IEnumerable<double> Divide(double from, double to, double slack)
    {
        double first = Interpolate(places, counts, from), last = Interpolate(places, counts, to);
        int edges = Math.Max(1, (int)Math.Ceiling(last - first - slack));
        return Enumerable.Range(1, edges - 1)
            .Select(edge => Interpolate(counts, places, double.Lerp(first, last, (double)edge / edges)))
            .Prepend(from);
    }

    /// <summary>
    /// Interpolates linearly in the table that maps the rising values <c>from</c> to the values <c>to</c>.
    /// </summary>
    private static double Interpolate(List<double> from, List<double> to, double at)
    {
        int found = from.BinarySearch(at), next = Math.Clamp(~found, 1, from.Count - 1);
        return found >= 0
            ? to[found]
            : double.Lerp(to[next - 1], to[next], (at - from[next - 1]) / (from[next] - from[next - 1]));
    }
}
