using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>What the two unknowns stand for: names, signs, walls, materials and units.</summary>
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

    /// <summary>"Hz", "Ez" or "acoustics"; on tetrahedra "3D Maxwell".</summary>
    public abstract string Name { get; }

    /// <summary>The vector's x and y components, then the scalar; on tetrahedra Ex to Hz.</summary>
    public IReadOnlyList<string> FieldNames => [.. Fields.Select(component => component.Name)];

    /// <summary>That of every problem on tetrahedra.</summary>
    internal static Physics Solid { get; } = new SolidMaxwell();

    /// <summary>Those of the plane.</summary>
    internal static IReadOnlyList<Physics> All => [Hz, Ez, Acoustics];

    internal virtual int Dimension => 2;

    internal string VectorName => Fields[0].Name[..^1];

    internal string ScalarName => Fields[2].Name;

    /// <summary>In the order of <see cref="FieldNames"/>.</summary>
    internal abstract IReadOnlyList<Component> Fields { get; }

    /// <summary>The sources, each as a part of j or m.</summary>
    internal abstract IReadOnlyList<Component> Currents { get; }

    /// <summary>The two reflecting walls. The first is the default.</summary>
    internal abstract IReadOnlyList<(string Name, Wall Wall)> Mirrors { get; }

    internal IEnumerable<(string Name, Wall Wall)> Walls =>
        [.. Mirrors, (Absorbing, Wall.Absorbing), (Driven, Wall.Driven)];

    internal abstract IReadOnlyList<string> MaterialProperties { get; }

    /// <summary>Those that may be tensors.</summary>
    internal abstract IReadOnlyList<string> TensorProperties { get; }

    /// <summary>What fills regions without a material, and sets the scales in SI.</summary>
    internal abstract Background Background { get; }

    internal abstract Medium Medium(Material material, Scales scales);

    private protected static Coefficient<Matrix3> Tensor(MaterialValue? given, double factor = 1) => given?.Value switch
    {
        null => Matrix3.Identity,
        { Function: { } function } => new Coefficient<Matrix3>(at => factor * function(at)),
        { Constant: var constant } => factor * constant,
    };

    private protected static Coefficient<double> Number(MaterialValue? given, double absent, double factor = 1) =>
        given?.Value switch
        {
            null => absent,
            { Function: { } function } => new Coefficient<double>(at => factor * function(at).XX),
            { Constant: var constant } => factor * constant.XX,
        };
}

/// <summary>A medium with its wave speed and impedance in SI.</summary>
internal sealed record Background(string Name, double Speed, double Impedance);
