namespace KiteVerify.Problems.Exact;

/// <summary>What the walls of a closed domain do to the scalar field.</summary>
internal enum ScalarWall
{
    /// <summary>No normal derivative: PEC for Hz, PMC for Ez, a hard wall for sound.</summary>
    Neumann,

    /// <summary>Zero: PMC for Hz, PEC for Ez, a soft wall for sound.</summary>
    Dirichlet,
}
