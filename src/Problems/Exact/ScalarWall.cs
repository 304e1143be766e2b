namespace KiteVerify.Problems.Exact;

/// <summary>
/// The condition that the walls of a closed domain put on the scalar field (Hz, Ez or the pressure) in an exact
/// solution. PEC and PMC are the perfect electric and magnetic conductor.
/// </summary>
internal enum ScalarWall
{
    /// <summary>The normal derivative vanishes: PEC for Hz, PMC for Ez, and a hard wall for sound.</summary>
    Neumann,

    /// <summary>The field vanishes: PMC for Hz, PEC for Ez, and a soft wall for sound.</summary>
    Dirichlet,
}
