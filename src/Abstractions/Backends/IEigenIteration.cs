namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// A shift-invert Krylov method for the Hermitian eigenproblem A x = λ M x. It only proposes vectors: the eigenvalue
/// search (<c>SpectrumSearch</c>) checks them and proves that none is missing.
/// </summary>
/// <typeparam name="T">The scalar type, double or Complex.</typeparam>
internal interface IEigenIteration<T>
{
    /// <summary>The relative residual that the last run aimed at.</summary>
    double Tolerance { get; }

    /// <summary>
    /// Returns about <paramref name="count"/> eigenvectors nearest the shift, or as many as converged. They have
    /// xᴴ M x = 1 and are M-orthogonal to the <paramref name="locked"/> vectors, which are known already. Each seed
    /// gives another start vector. Every MPI rank must call this.
    /// </summary>
    List<T[]> Run(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int count, int seed);
}

/// <summary>
/// The eigenproblem A x = λ M x together with a solver for A − θ M at one shift θ. Spans hold this MPI rank's unknowns.
/// </summary>
/// <param name="Mass">The mass matrix M.</param>
/// <param name="Communicator">The ranks that vectors are spread over.</param>
/// <param name="Dimension">The number of eigenvalues.</param>
/// <param name="Unit">An estimate of the lowest eigenvalue that is not zero.</param>
/// <param name="Shift">The shift θ.</param>
/// <param name="ApplyStiffness">Computes y = A x.</param>
/// <param name="Solve">Computes y = (A − θ M)⁻¹ x.</param>
/// <param name="Factor">The backend's factorization that <paramref name="Solve"/> uses.</param>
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
    /// <summary>The threads that may share the work on long vectors.</summary>
    public IThreadTeam? Threads { get; init; }

    /// <summary>
    /// The same inverse as <see cref="Solve"/>, if it can solve for several vectors at the cost of one; otherwise null.
    /// </summary>
    public IBlockInverse<T>? Block { get; init; }
}

/// <summary>An inverse matrix that is applied to a block of several vectors at once.</summary>
internal interface IBlockInverse<T>
{
    /// <summary>The number of right-hand sides that together cost little more than one.</summary>
    int Width { get; }

    /// <summary>
    /// Replaces up to <see cref="Width"/> right-hand sides with their solutions. Every MPI rank must call this.
    /// </summary>
    void Solve(IReadOnlyList<T[]> vectors);
}
