using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// The equations that a <see cref="Problem"/> solves. In the plane, choose <see cref="Hz"/>, <see cref="Ez"/> or
/// <see cref="Acoustics"/>. A mesh of tetrahedra always solves the full Maxwell equations.
/// </summary>
/// <remarks>
/// The solver knows one system, ε u′ + σ u = curl f − j and μ f′ + ρ f = −curl u − m, for two fields u and f with the
/// sources j and m. In the plane u is a vector and f a scalar. A physics says what they stand for, and so translates
/// the user's names, signs, walls, materials and units.
/// </remarks>
public abstract class Physics
{
    internal const string Driven = "driven";
    internal const string Absorbing = "absorbing";

    private protected Physics()
    {
    }

    /// <summary>Maxwell's equations for Ex, Ey and Hz.</summary>
    public static Physics Hz { get; } = new HzPolarization();

    /// <summary>Maxwell's equations for Hx, Hy and Ez.</summary>
    public static Physics Ez { get; } = new EzPolarization();

    /// <summary>Linear acoustics in the velocity vx, vy and the pressure p.</summary>
    public static Physics Acoustics { get; } = new Acoustics();

    /// <summary>The name of this physics: "Hz", "Ez" or "acoustics", or on tetrahedra "3D Maxwell".</summary>
    public abstract string Name { get; }

    /// <summary>
    /// The names of the field components. In the plane they are the vector's x and y components and then the scalar,
    /// such as Ex, Ey, Hz. On tetrahedra they are Ex, Ey, Ez, Hx, Hy, Hz.
    /// </summary>
    public IReadOnlyList<string> FieldNames => [.. Fields.Select(component => component.Name)];

    /// <summary>The physics of every problem on tetrahedra.</summary>
    internal static Physics Solid { get; } = new SolidMaxwell();

    /// <summary>The three kinds of physics in the plane.</summary>
    internal static IReadOnlyList<Physics> All => [Hz, Ez, Acoustics];

    internal virtual int Dimension => 2;

    /// <summary>The name of the first field without its axis, such as "E".</summary>
    internal string VectorName => Fields[0].Name[..^1];

    internal string ScalarName => Fields[2].Name;

    /// <summary>The field components, in the order of <see cref="FieldNames"/>.</summary>
    internal abstract IReadOnlyList<Component> Fields { get; }

    /// <summary>The components that a source may have, each as a part of j or m.</summary>
    internal abstract IReadOnlyList<Component> Currents { get; }

    /// <summary>The two kinds of reflecting wall, under the user's names. The first is the default.</summary>
    internal abstract IReadOnlyList<(string Name, Wall Wall)> Mirrors { get; }

    internal IEnumerable<(string Name, Wall Wall)> Walls =>
        [.. Mirrors, (Absorbing, Wall.Absorbing), (Driven, Wall.Driven)];

    /// <summary>The case-file names of the properties that a material may have.</summary>
    internal abstract IReadOnlyList<string> MaterialProperties { get; }

    /// <summary>The material properties that may be tensors.</summary>
    internal abstract IReadOnlyList<string> TensorProperties { get; }

    /// <summary>The medium that fills regions without a material, and that sets the scales in SI.</summary>
    internal abstract Background Background { get; }

    /// <summary>Converts a user's material into the solver's coefficients, in the solver's units.</summary>
    internal abstract Medium Medium(Material material, Scales scales);

    /// <summary>Returns the given tensor times a factor, or the identity if none is given.</summary>
    private protected static Coefficient<Matrix3> Tensor(MaterialValue? given, double factor = 1) => given?.Value switch
    {
        null => Matrix3.Identity,
        { Function: { } function } => new Coefficient<Matrix3>(at => factor * function(at)),
        { Constant: var constant } => factor * constant,
    };

    /// <summary>Returns the given number times a factor, or <paramref name="absent"/> if none is given.</summary>
    private protected static Coefficient<double> Number(MaterialValue? given, double absent, double factor = 1) =>
        given?.Value switch
        {
            null => absent,
            { Function: { } function } => new Coefficient<double>(at => factor * function(at).XX),
            { Constant: var constant } => factor * constant.XX,
        };
}

/// <summary>The default medium of a physics, vacuum or air, with its wave speed and impedance in SI.</summary>
internal sealed record Background(string Name, double Speed, double Impedance);
