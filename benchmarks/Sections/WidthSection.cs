namespace KiteVerify.Benchmarks;

/// <summary>The narrower paths, each in a process that has the wider instruction sets turned off.</summary>
internal static class WidthSection
{
    public const string ChildCommand = "--rate-at-order";

    public static void Run()
    {
        Table.Head("Environment", "Vector bits", "Order 2", "Order 4");
        foreach (string? variable in (string?[])[null, "DOTNET_EnableAVX512", "DOTNET_EnableAVX2"])
        {
            string Child(int order) =>
                Outside.Run(["dotnet", typeof(WidthSection).Assembly.Location, ChildCommand, $"{order}"],
                    variable is null ? [] : [(variable, "0")]);
            string second = Child(2), fourth = Child(4);
            Table.Row(
                variable is null ? "" : $"`{variable}=0`", $"{64 * second.Number("lanes")}",
                Table.Rate(second.Number("rate")), Table.Rate(fourth.Number("rate")));
        }
    }
}
