using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Converts what drives a problem (currents, driven boundaries and initial fields) from the user's names and units into
/// the solver's. <see cref="Model"/> calls it.
/// </summary>
internal static class Drives
{
    /// <summary>Returns the sources that impose a boundary's values on the given facets.</summary>
    public static IEnumerable<Source> OfBoundary(Boundary boundary, int[] edges, Physics physics, Scales scales)
    {
        string name = boundary.Origin.Locate($"boundary {Names.Quote(boundary.Curve)}");
        var support = new DrivenWallSupport(edges);
        return edges.Length == 0 ? [] : Prescribed(boundary, physics).SelectMany(
            part => Split(name, support, part.Field, part.Value, scales.Field(part.Field).Scale, scales.Time));
    }

    /// <summary>
    /// Returns the components that a boundary prescribes, with their values. In the plane that is the scalar field, and
    /// on tetrahedra some components of E or some of H.
    /// </summary>
    public static (Component Field, Excitation Value)[] Prescribed(Boundary boundary, Physics physics)
    {
        if (physics.Dimension == 2)
        {
            if (boundary.Components is { Count: > 0 })
            {
                throw boundary.Origin.Error($"in the plane a boundary drives {physics.ScalarName}. Give its Value.");
            }

            return boundary.Value is null ? [] : [(physics.Fields[2], boundary.Value)];
        }

        (Component Field, Excitation)[] parts = [.. boundary.Components?.Select(
            part => (Find(physics.Fields, part.Key, "field", boundary.Origin), part.Value)) ?? []];
        return boundary.Value is null && parts.DistinctBy(part => part.Field.Kind).Count() <= 1
            ? parts
            : throw boundary.Origin.Error("on tetrahedra a boundary drives either tangential E or tangential H. "
                + "Give some of Ex, Ey and Ez, or some of Hx, Hy and Hz.");
    }

    /// <summary>Returns the sources of one current, at its point, on its curve or in its region.</summary>
    public static IEnumerable<Source> OfCurrent(Current current, Model model)
    {
        Mesh mesh = model.Mesh;
        Physics physics = model.Problem.Physics;
        Scales scales = model.Scales;
        Component component =
            Find(physics.Currents, current.Component, $"source component for {physics.Name}", current.Origin);
        if (component.Slot == Slot.Tangent && current.Curve is null)
        {
            throw current.Origin.Error($"{component.Name} takes its direction from a curve, so it needs one.");
        }

        (SourceSupport support, int dimension) = current switch
        {
            { At: { } at } => (new PointSupport(at), 0),
            { Curve: { } curve } when model.Trace(curve, current.Origin) is { } traced =>
                (new TracedSupport(traced.Points, component.Slot == Slot.Tangent), 1),
            { Curve: { } curve } => (
                new CurveSupport(mesh.CurveEdges(curve, current.Origin), component.Slot == Slot.Tangent),
                mesh.Dimension - 1),
            _ => ((SourceSupport)new RegionSupport(mesh.RegionCells(current.Region!, current.Origin)), mesh.Dimension),
        };
        string name = current.Origin.Locate($"source {component.Name}");
        return Split(name, support, component, current.Value, scales.Current(component, dimension), scales.Time);
    }

    /// <summary>
    /// Returns the solver's fields at t = 0 as a function of position, or null if the problem gives none.
    /// </summary>
    public static Func<Point, FieldValue>? Initial(Problem problem, Scales scales)
    {
        Physics physics = problem.Physics;
        ScaledField FieldOf(InitialField given) =>
            scales.Field(Find(physics.Fields, given.Field, $"field for {physics.Name}", given.Origin));
        (ScaledField Field, InitialField Given)[] parts = [.. problem.Initial.Select(given => (FieldOf(given), given))];
        return parts.Length == 0 ? null : at =>
        {
            FieldValue sum = default;
            foreach (var (field, given) in parts)
            {
                double value = given.At(at);
                FieldValue part = double.IsFinite(value)
                    ? field.Component.Write(value / field.Scale)
                    : throw given.Origin.Error($"the initial {field.Name} is not finite at {problem.Mesh.Show(at)}.");
                sum += part;
            }

            return sum;
        };
    }

    /// <summary>
    /// Returns the component that is shown by default. In the plane that is the scalar field. Tetrahedra have no
    /// scalar, so there it is the component that the first driven wall, current or initial field drives.
    /// </summary>
    public static Component Leading(Problem problem)
    {
        Physics physics = problem.Physics;
        IEnumerable<Slot> driven =
        [
            .. problem.Boundaries.SelectMany(wall => Prescribed(wall, physics)).Select(part => part.Field.Slot),
            .. problem.Sources.Select(current => Find(physics.Currents, current.Component, "source", default).Slot),
            .. problem.Initial.Select(given => Find(physics.Fields, given.Field, "field", default).Slot),
        ];
        if (!problem.IsSolid)
        {
            return physics.Fields[2];
        }

        return driven.Select(slot => physics.Fields.First(field => field.Slot == slot))
            .FirstOrDefault(physics.Fields[2]);
    }

    private static Component Find(IReadOnlyList<Component> components, string name, string what, Origin origin) =>
        components.FirstOrDefault(component => component.Name == name)
        ?? throw origin.Error(Names.Unknown(what, name, components.Select(component => component.Name)));

    /// <summary>
    /// Returns a separable source for each shape × signal of an excitation, and a general source for the rest.
    /// </summary>
    /// <param name="scale">The user's value for a value of 1 in the solver.</param>
    /// <param name="time">The user's time for a time of 1 in the solver.</param>
    private static IEnumerable<Source> Split(
        string name, SourceSupport support, Component component, Excitation value, double scale, double time)
    {
        foreach (var (shape, signal) in value.Products)
        {
            yield return new SeparableSource(
                name, support, component.Kind, at => component.Write(shape(at) / scale), t => signal(t * time));
        }

        if (value.Remainder is { } remainder)
        {
            yield return new GeneralSource(name, support, component.Kind, (at, t) =>
                component.Write(remainder(at, t * time) / scale));
        }
    }
}
