using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace KiteVerify.Abstractions.Geometry;

/// <summary>A point or a vector in space. Points and vectors of the plane have Z = 0.</summary>
public readonly record struct Point(double X, double Y, double Z = 0)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(Dot(this));

    internal double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>Adds two vectors.</summary>
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Subtracts one vector from another.</summary>
    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Multiplies a vector by a number.</summary>
    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>Returns the vector of this length along the axis 0 (x), 1 (y) or 2 (z).</summary>
    internal static Point Along(int axis, double length = 1) =>
        new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    internal static Point Min(Point a, Point b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    internal static Point Max(Point a, Point b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    /// <summary>The scalar product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Point other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Cross(Point other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, CrossZ(other));

    /// <summary>The signed area that two vectors of the plane span.</summary>
    internal double CrossZ(Point other) => X * other.Y - Y * other.X;

    /// <summary>Gives the two coordinates in the plane.</summary>
    public void Deconstruct(out double x, out double y) => (x, y) = (X, Y);

    /// <summary>Formats the point as (x, y), or as (x, y, z) if it lies off the plane.</summary>
    public override string ToString() => ToString(Z == 0 ? 2 : 3);

    internal string ToString(int dimension) =>
        dimension == 2 ? Invariant($"({X:G9}, {Y:G9})") : Invariant($"({X:G9}, {Y:G9}, {Z:G9})");
}
