namespace KiteVerify.CellMethod;

/// <summary>The polynomial order as a type, so that the JIT sees every size and stride of a kernel as a constant.</summary>
internal interface IOrder
{
    static abstract int Value { get; }
}

internal readonly struct Order0 : IOrder
{
    public static int Value => 0;
}

internal readonly struct Order1 : IOrder
{
    public static int Value => 1;
}

internal readonly struct Order2 : IOrder
{
    public static int Value => 2;
}

internal readonly struct Order3 : IOrder
{
    public static int Value => 3;
}

internal readonly struct Order4 : IOrder
{
    public static int Value => 4;
}

internal readonly struct Order5 : IOrder
{
    public static int Value => 5;
}

internal readonly struct Order6 : IOrder
{
    public static int Value => 6;
}

internal readonly struct Order7 : IOrder
{
    public static int Value => 7;
}

internal readonly struct Order8 : IOrder
{
    public static int Value => 8;
}

internal readonly struct Order9 : IOrder
{
    public static int Value => 9;
}

internal readonly struct Order10 : IOrder
{
    public static int Value => 10;
}

internal readonly struct Order11 : IOrder
{
    public static int Value => 11;
}

internal readonly struct Order12 : IOrder
{
    public static int Value => 12;
}
