namespace KiteVerify.Abstractions.Backends;

/// <summary>A Krylov method. It only proposes vectors: the search checks them and proves the count.</summary>
/// <typeparam name="T">double or Complex.</typeparam>
internal interface IEigenIteration<T>
{
    /// <summary>The relative residual that the last run aimed at.</summary>
    double Tolerance { get; }

    /// <summary>
    /// Eigenvectors nearest the shift, of unit mass and orthogonal to the <paramref name="locked"/> ones: about
    /// <paramref name="count"/>, or as many as converged. Each seed gives another start. Collective.
    /// </summary>
    List<T[]> Run(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int count, int seed);
}

/// <summary>A x = λ M x at a shift θ. Spans hold this rank's unknowns.</summary>
/// <param name="Mass">M.</param>
/// <param name="Communicator">The ranks that vectors are spread over.</param>
/// <param name="Dimension">The number of eigenvalues.</param>
/// <param name="Unit">About the lowest eigenvalue that is not zero.</param>
/// <param name="Shift">θ.</param>
/// <param name="ApplyStiffness">y = A x.</param>
/// <param name="Solve">y = (A − θ M)⁻¹ x.</param>
/// <param name="Factor">The backend's factorization inside <paramref name="Solve"/>.</param>
internal sealed record ShiftedProblem<T>(
    IOperator<T> Mass,
    ICommunicator Communicator,
    int Dimension,
    double Unit,
    double Shift,
    Action<ReadOnlySpan<T>, Span<T>> ApplyStiffness,
    Action<ReadOnlySpan<T>, Span<T>> Solve,
    ISparseFactor<T> Factor)
{
    /// <summary>Those that may share the work on long vectors.</summary>
    public IThreadTeam? Threads { get; init; }

    /// <summary>The same as <see cref="Solve"/>, if it can take several vectors for the cost of one.</summary>
    public IBlockInverse<T>? Block { get; init; }
}

/// <summary>An inverse that takes a block of vectors.</summary>
internal interface IBlockInverse<T>
{
    /// <summary>How many cost little more than one.</summary>
    int Width { get; }

    /// <summary>Replaces up to <see cref="Width"/> right-hand sides with their solutions. Collective.</summary>
    void Solve(IReadOnlyList<T[]> vectors);
}
