namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Computes the strength of the singularity at a point where sectors of different materials meet. It is the least λ
/// &gt; 0 for which f = r^λ g(θ), in polar coordinates, solves div (a grad f) = 0 with a coefficient a that is constant
/// in each sector. There g is a sine of λθ, and g and a g′ are continuous from one sector to the next. The sectors are
/// given in order, each by its angle in radians and its a.
/// </summary>
internal static class SectorExponent
{
    /// <summary>
    /// Returns λ for sectors between two walls. At a wall either g vanishes, as the two flags say, or g′ does.
    /// </summary>
    public static double BetweenWalls((double Angle, double A)[] sectors, bool startsAtZero, bool endsAtZero)
    {
        double start = startsAtZero ? 0 : Math.PI / 2;
        double end = start + (startsAtZero == endsAtZero ? Math.PI : Math.PI / 2);
        return WithPhase(sectors, start, end);
    }

    /// <summary>
    /// Returns λ for sectors that close around an inner point. There g is periodic, which needs a transfer matrix of
    /// trace 2. The trace is less than 2 up to the first such λ, and not less from there to the second λ at which g
    /// vanishes at both ends, so bisection finds it.
    /// </summary>
    public static double AllAround((double Angle, double A)[] sectors) =>
        Bisect(WithPhase(sectors, 0, 2 * Math.PI), lambda => Trace(sectors, lambda) >= 2);

    /// <summary>
    /// Returns the λ at which Prüfer's phase φ, with tan φ = λ g / g′, runs from start to end across the sectors. The
    /// phase grows with λ, and an interface moves it by less than a quarter turn, which bounds λ for the bisection.
    /// </summary>
    private static double WithPhase((double Angle, double A)[] sectors, double start, double end) => Bisect(
        (end + sectors.Length * Math.PI / 2) / sectors.Sum(sector => sector.Angle),
        lambda =>
        {
            double phase = start, before = sectors[0].A;
            foreach (var (angle, a) in sectors)
            {
                double turns = Math.PI * Math.Round(phase / Math.PI);
                var (sin, cos) = Math.SinCos(phase - turns);
                phase = turns + Math.Atan2(a * sin, before * cos) + lambda * angle;
                before = a;
            }

            return phase >= end;
        });

    /// <summary>Returns the trace of the transfer matrix that carries (g, a g′ / λ) across all sectors.</summary>
    private static double Trace((double Angle, double A)[] sectors, double lambda)
    {
        Point first = new(1, 0), second = new(0, 1);
        foreach (var (angle, a) in sectors)
        {
            var (sin, cos) = Math.SinCos(lambda * angle);
            Point Carry(Point g) => new(cos * g.X + sin * g.Y / a, cos * g.Y - a * sin * g.X);
            (first, second) = (Carry(first), Carry(second));
        }

        return first.X + second.Y;
    }

    /// <summary>Returns the point between 0 and <c>high</c> at which a condition turns true.</summary>
    private static double Bisect(double high, Func<double, bool> isAbove)
    {
        double low = 0;
        while (high - low > 1e-9)
        {
            double middle = (low + high) / 2;
            (low, high) = isAbove(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
