using KiteVerify.Algebra.Dense;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// Checks on random problems ("specimens") the matrices of the semi-discrete equations M_ε u′ = Cᵀ f and M_μ f′ = −C u,
/// as a backend applies them. Here u and f are the electric and magnetic unknowns, C is the curl, and M_ε and M_μ are
/// the masses. In the plane u is a vector field and f a scalar one.
/// </summary>
internal static class OperatorInvariants
{
    public static Invariant SkewSymmetry { get; } = new("skew-symmetry", AtMost(1e-14), Asymmetry);

    public static Invariant Energy { get; } = new("semi-discrete energy is conserved", AtMost(1e-11), EnergyRate);

    public static Invariant Incidence { get; } =
        new("order 0 is the incidence matrix", AtMost(1e-13), IncidenceMismatch) { HighestOrder = 0 };

    public static Invariant Topological { get; } = new("the curl holds no geometry", AtMost(0), GeometryInCurl);

    // The next two invariants each need the kind of wall that does not constrain their polynomial field.
    public static Invariant VectorPolynomials { get; } =
        new("vector polynomials and their curls are exact", AtMost(1e-10),
            specimen => PolynomialError(specimen, FieldKind.Electric))
        {
            Walls = Wall.Magnetic,
        };

    public static Invariant ScalarPolynomials { get; } =
        new("scalar polynomials and their curls are exact", AtMost(1e-11),
            specimen => PolynomialError(specimen, FieldKind.Magnetic))
        {
            Walls = Wall.Electric,
        };

    public static IReadOnlyList<Invariant> All { get; } =
        [SkewSymmetry, Energy, Incidence, Topological, VectorPolynomials, ScalarPolynomials];

    /// <summary>Returns the relative difference between u·Cᵀf and f·Cu for random u and f.</summary>
    private static double Asymmetry(Specimen specimen)
    {
        double[] u = specimen.RandomUnknowns(FieldKind.Electric), f = specimen.RandomUnknowns(FieldKind.Magnetic);
        return Imbalance(u, specimen.Curl.TransposedTimes(f), f, specimen.Curl.Times(u));
    }

    /// <summary>
    /// Returns the relative rate of change of the energy, u·M_ε u′ + f·M_μ f′, with u′ and f′ computed by the inverse
    /// masses.
    /// </summary>
    private static double EnergyRate(Specimen specimen)
    {
        double[] u = specimen.RandomUnknowns(FieldKind.Electric), f = specimen.RandomUnknowns(FieldKind.Magnetic);
        double[] ThereAndBack(FieldKind field, double[] load) =>
            specimen.Mass(field).Times(specimen.InverseMass(field).Times(load));
        return Imbalance(
            u, ThereAndBack(FieldKind.Electric, specimen.Curl.TransposedTimes(f)), f,
            ThereAndBack(FieldKind.Magnetic, specimen.Curl.Times(u)));
    }

    /// <summary>Returns |a·b − c·d|, divided by its Cauchy–Schwarz bound.</summary>
    private static double Imbalance(double[] a, double[] b, double[] c, double[] d) =>
        Math.Abs(VectorMath.Dot(a, b) - VectorMath.Dot(c, d))
            / (VectorMath.Norm(a) * VectorMath.Norm(b) + VectorMath.Norm(c) * VectorMath.Norm(d));

    /// <summary>
    /// Checks Stokes' theorem at order 0, in a form that holds in any basis. Row i of C must sum the line integrals of
    /// u counter-clockwise around the cell, or the dual cell, of scalar function i.
    /// </summary>
    private static double IncidenceMismatch(Specimen specimen)
    {
        double[] u = specimen.RandomUnknowns(FieldKind.Electric), f = specimen.RandomUnknowns(FieldKind.Magnetic);
        ICellFields fields = specimen.Fields(u, f);
        var (ofMagnetic, circulations) = specimen.Dimension == 2 ? AroundCells(specimen, fields) : AroundFaces(fields);
        return Imbalance(f, specimen.Curl.Times(u), ofMagnetic, circulations);
    }

    /// <summary>
    /// Returns, for each corner (a cell's part at one vertex), f and the corner's share of the circulation of u.
    /// </summary>
    private static (double[] Magnetic, double[] Circulations) AroundCells(Specimen specimen, ICellFields fields)
    {
        bool dual = specimen.Subject.Variant.CellField == FieldKind.Electric;
        double[] side0 = CornerTraces.Of(fields, FieldKind.Electric, dual, 0, 0.5);
        double[] side1 = CornerTraces.Of(fields, FieldKind.Electric, dual, 1, 0.5);
        double[] circulations = [.. side0.Zip(side1, (first, second) => dual ? second - first : first - second)];
        return (CornerTraces.Of(fields, FieldKind.Magnetic, !dual, 0, 0.5), circulations);
    }

    /// <summary>
    /// Returns the same pairs in 3D. There f is integrated from a face's centre to the cell's centre, and u around the
    /// face, counter-clockwise as seen from the cell's centre.
    /// </summary>
    private static (double[] Magnetic, double[] Circulations) AroundFaces(ICellFields fields)
    {
        double[] Integrals(FieldKind field, Point from, Point to) =>
            CornerTraces.Of(fields, field, 0.5 * (from + to), to - from);
        double[] FromVertex(int axis) => Integrals(FieldKind.Electric, default, Point.Along(axis % 3, 0.5));
        double[] FromFace(int side) => Integrals(
            FieldKind.Magnetic, 1.0 / 3 * (new Point(1, 1, 1) - Point.Along(side)), CellShape.Tetrahedron.Centre);
        int[] sides = [0, 1, 2];
        return (
            [.. sides.SelectMany(FromFace)],
            [.. sides.SelectMany(side => FromVertex(side + 1).Zip(FromVertex(side + 2), (away, back) => away - back))]);
    }

    /// <summary>Counts the entries of C that change under a random affine map of the mesh and new materials.</summary>
    private static double GeometryInCurl(Specimen specimen)
    {
        Random random = specimen.Random;
        int dimension = specimen.Dimension;
        WaveSystem other = specimen.System
            .Moved(random.NextTensor(dimension) * random.NextRotation(dimension), random.NextPoint(dimension))
            .WithMedia(_ => random.NextTensor(dimension), _ => Matrix3.Isotropic(random.NextFactor()));
        SparseRows curl = specimen.Discretization.AssembleCurl();
        SparseRows otherCurl = specimen.Subject.Discretize(other, specimen.Order).AssembleCurl();
        return curl.Entries().Except(otherCurl.Entries()).Count()
            + Math.Abs(curl.Values.Length - otherCurl.Values.Length);
    }

    /// <summary>
    /// Projects a random polynomial onto a field's space. The projection must equal the polynomial at every point, and
    /// C or Cᵀ times the projection must equal the integrals of the exact curl against the other field's basis. Returns
    /// the larger of the two relative errors.
    /// </summary>
    private static double PolynomialError(Specimen specimen, FieldKind field)
    {
        // The trilinear map of a tetrahedron's corner uses up one degree of the space.
        int degree = specimen.Dimension == 2 ? specimen.Order : Math.Max(0, specimen.Order - 1);
        FieldKind other = field == FieldKind.Electric ? FieldKind.Magnetic : FieldKind.Electric;
        IReferenceSpace space = specimen.Discretization.Element.Space(field);
        (Point Axis, RandomPolynomial Size)[] components = [.. Enumerable.Range(0, space.Components).Select(component =>
            (Point.Along(space.Axis(component)), new RandomPolynomial(degree, specimen.Random, specimen.Dimension)))];
        (FieldValue Value, FieldValue Curl) Exact(Point at)
        {
            Point value = default;
            Point curl = default;
            foreach (var (axis, size) in components)
            {
                var (along, gradient) = size.At(at);
                value += along * axis;
                curl += gradient.Cross(axis);
            }

            return (FieldValue.Of(field, value), FieldValue.Of(other, curl));
        }

        var quadrature = new FieldQuadrature(specimen.Discretization);
        double[] flux = FieldQuadrature.OfMass(specimen.Discretization, field)
            .Load(field, node => new FieldSample(node, Exact(node.Position).Value).Flux(specimen.System));
        double[] projection = specimen.InverseMass(field).Times(flux);
        double[] curl = quadrature.Load(other, node => Exact(node.Position).Curl);
        var (fields, discreteCurl) = field == FieldKind.Electric
            ? (specimen.Fields(projection, new double[curl.Length]), specimen.Curl.Times(projection))
            : (specimen.Fields(new double[curl.Length], projection), specimen.Curl.TransposedTimes(projection));
        return Math.Max(
            quadrature.Distance(fields, at => Exact(at).Value),
            Errors.Absolute(discreteCurl, curl) / projection.Select(Math.Abs).Worst());
    }
}
