namespace KiteVerify.Benchmarks;

/// <summary>Prints a Markdown table row by row, as results come in.</summary>
internal static class Table
{
    public static void Head(params string[] titles)
    {
        Row(titles);
        Console.WriteLine($"|{string.Concat(titles.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Rate(double perSecond) => $"{perSecond:0.00e0}";
}
