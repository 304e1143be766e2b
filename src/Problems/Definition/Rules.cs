namespace KiteVerify.Problems.Definition;

/// <summary>
/// The version of the rules by which a case becomes a mesh and the state that is stored on its cells. A resumed run
/// must keep the rules that it began with, so each value is also the format version of that run's checkpoints.
/// </summary>
internal enum Rules
{
    /// <summary>The rules of kite 0.1.0.</summary>
    Format1 = 1,

    /// <summary>The rules of every new run.</summary>
    Current = 2,
}
