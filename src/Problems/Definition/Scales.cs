namespace KiteVerify.Problems.Definition;

/// <summary>
/// Converts between a user's units and the solver's, in which the mesh unit and the background's speed
/// and impedance are 1. A user's value is the solver's times its scale.
/// </summary>
internal sealed class Scales(Units units, Physics physics)
{
    public double Length => units.Metres;

    public double Speed { get; } = units.IsSI ? physics.Background.Speed : 1;

    public double Impedance { get; } = units.IsSI ? physics.Background.Impedance : 1;

    public double Time => Length / Speed;

    public double Frequency => Speed / Length;

    /// <summary>Of a flux. In the plane it is per unit length along z.</summary>
    public double Power => Math.Pow(Length, physics.Dimension - 1) / Impedance;

    /// <summary>In the plane it is per unit length along z.</summary>
    public double Energy => Power * Time;

    /// <summary>Units are empty in natural units.</summary>
    public string LengthUnit => units.Length ?? "";

    public string TimeUnit => Unit("s");

    public string FrequencyUnit => Unit("Hz");

    public string EnergyUnit => Unit(physics.Dimension == 3 ? "J" : "J/m");

    public string PowerUnit => Unit(physics.Dimension == 3 ? "W" : "W/m");

    public string EigenvalueUnit => Unit($"1/{units.Length}²");

    /// <summary>"time [s]", or "time" without a unit.</summary>
    public static string Label(string quantity, string unit) => unit.Length == 0 ? quantity : $"{quantity} [{unit}]";

    public ScaledField Field(Component component) =>
        new(component, component.IsFlow ? 1 / Impedance : 1, Unit(component.Unit));

    /// <summary>Of a source, by the dimension of its support: 0 for a point.</summary>
    public double Current(Component component, int dimension) =>
        Field(component).Scale * Math.Pow(Length, physics.Dimension - 1 - dimension);

    private string Unit(string si) => units.IsSI ? si : "";
}

/// <summary>A field as the user sees it.</summary>
internal sealed record ScaledField(Component Component, double Scale, string Unit)
{
    public string Name => Component.Name;

    public string Label => Scales.Label(Name, Unit);

    public double Of(FieldValue value) => Scale * Component.Read(value);
}
