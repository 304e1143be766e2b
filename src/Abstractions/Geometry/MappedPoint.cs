namespace KiteVerify.Abstractions.Geometry;

/// <summary>The image x of a point ξ of a reference cell, with the Jacobian A = ∂x/∂ξ of the map there.</summary>
internal readonly record struct MappedPoint(Point Position, Matrix3 Jacobian);

/// <summary>
/// A point of a mesh, given by its cell, the corner that holds it (the part of the cell at one vertex), and its
/// reference coordinates ξ in that corner, as <see cref="CellShape"/> defines them.
/// </summary>
internal readonly record struct CornerPoint(int Cell, int Corner, Point Xi);
