namespace KiteVerify.Problems.Definition;

/// <summary>
/// Converts between the user's units and the solver's. In the solver's units the mesh's unit of length is 1, and so are
/// the wave speed and the impedance of the background medium (vacuum or air). A user's value is the solver's value
/// times the scale of that quantity.
/// </summary>
internal sealed class Scales(Units units, Physics physics)
{
    public double Length => units.Metres;

    public double Speed { get; } = units.IsSI ? physics.Background.Speed : 1;

    public double Impedance { get; } = units.IsSI ? physics.Background.Impedance : 1;

    public double Time => Length / Speed;

    public double Frequency => Speed / Length;

    /// <summary>The scale of a flux of power. In the plane a power is per unit length along z.</summary>
    public double Power => Math.Pow(Length, physics.Dimension - 1) / Impedance;

    /// <summary>The scale of an energy. In the plane an energy is per unit length along z.</summary>
    public double Energy => Power * Time;

    /// <summary>The name of the unit of length. This name and those below are empty in natural units.</summary>
    public string LengthUnit => units.Length ?? "";

    public string TimeUnit => Unit("s");

    public string FrequencyUnit => Unit("Hz");

    public string EnergyUnit => Unit(physics.Dimension == 3 ? "J" : "J/m");

    public string PowerUnit => Unit(physics.Dimension == 3 ? "W" : "W/m");

    public string EigenvalueUnit => Unit($"1/{units.Length}²");

    /// <summary>Returns a heading such as "time [s]", or just "time" if there is no unit.</summary>
    public static string Label(string quantity, string unit) => unit.Length == 0 ? quantity : $"{quantity} [{unit}]";

    public ScaledField Field(Component component) =>
        new(component, component.IsFlow ? 1 / Impedance : 1, Unit(component.Unit));

    /// <summary>
    /// Returns the scale of a source, given the dimension of the set on which it acts: 0 for a point.
    /// </summary>
    public double Current(Component component, int dimension) =>
        Field(component).Scale * Math.Pow(Length, physics.Dimension - 1 - dimension);

    private string Unit(string si) => units.IsSI ? si : "";
}

/// <summary>
/// A field component as the user sees it, with the scale from the solver's units and the name of its unit.
/// </summary>
internal sealed record ScaledField(Component Component, double Scale, string Unit)
{
    public string Name => Component.Name;

    public string Label => Scales.Label(Name, Unit);

    /// <summary>Returns this component of the solver's fields, in the user's units.</summary>
    public double Of(FieldValue value) => Scale * Component.Read(value);
}
