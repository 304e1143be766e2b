namespace KiteVerify.CellMethod;

/// <summary>
/// The scalar runs ahead of the vector by half its last update, so its value at the vector's instant is the mean of its
/// values before and after. The one before is kept only on the blocks that will be read.
/// </summary>
internal sealed unsafe class ScalarHistory<T>(BlockLayout layout, int size)
    where T : unmanaged, ILanes<T>
{
    private readonly bool[] watched = new bool[layout.BlockCount];

    public BlockField<T> Before { get; } = new(layout, size);

    public bool KeepsAll { get; set; }

    public void Watch(int block) => watched[block] = true;

    public bool Keeps(int block) => KeepsAll || watched[block];

    public void Keep(int block, T* scalar)
    {
        if (Keeps(block))
        {
            LaneMath<T>.Copy(scalar, Before[block], size);
        }
    }
}
