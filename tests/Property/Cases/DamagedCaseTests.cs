using System.Text;
using KiteVerify.Formats.Cases;
using KiteVerify.Problems.Models;

namespace KiteVerify.Tests.Property.Cases;

public class DamagedCaseTests
{
    private const int Trials = 500;

    // Names of types and members, and the words of parsers and of .NET.
    private const string Internals =
        @"\b([A-Z][a-z]{2,}){2,}\b|System\.|Parameter|[Tt]oken|[Ee]of\b|`.+`|\bnull\b|Int32|Double";

    private static readonly string[] Splinters =
    [
        "[", "]", "[[", "{", "}", "\"", "'''", "=", ",", ".", "\n", "#", "\\", "\0", "\u001b", "(", "^",
        "-", "nan", "-inf", "1e999", "1e308", "0",
        "99999999999999999999", "true", "[]", "{}", "\"\"", "[[], []]", "1979-05-27", "\"1/0\"",
        "\"\\ud800\"", "[{}]", "\"default\"", "😀",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task DamageGivesOneClearMessageOrAValidCase(int seed)
    {
        var random = new Random(seed);
        int refused =
            await Task.Run(() => Enumerable.Range(0, Trials).Count(_ => IsRefused(Damage(random))))
                .WaitAsync(TimeSpan.FromMinutes(1));
        Assert.InRange(refused, Trials / 2, Trials - 1);
    }

    [Theory]
    [InlineData("a = 1\nb = [1 2]", ":2: .*comma .*before '2]'")]
    [InlineData("a = 1\nb = {c = 1\n\n", ":2: .*closing quote or bracket")]
    [InlineData("[a\nb = 1", ":1: .*closing quote or bracket")]
    [InlineData("a = \"text\nb = 1", ":1: .*closing quote or bracket")]
    [InlineData("a = \"c:\\dir\"", ":1: .*backslash")]
    [InlineData("# \U0001F600 é\na = 1,5", ":2: .*at ',5'")]
    [InlineData("a = 1 // two", ":1: .*at '// two'.*#")]
    [InlineData("[a]\n[a]", ":2: 'a' is defined twice")]
    public void BadTomlIsExplainedInTheUsersWords(string text, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() => CaseSamples.Load(text)).Message);

    private static bool IsRefused(byte[] bytes)
    {
        try
        {
            CaseFile input = CaseSamples.Load(bytes);
            Model.Create(input.Problem with { Refine = 0 });
            Assert.Equal(ResolvedCase.Text(input), ResolvedCase.Text(CaseSamples.Load(ResolvedCase.Text(input))));
            return false;
        }
        catch (InputException refusal)
        {
            Assert.Matches(@"^\P{Cc}*case\.toml(:\d+)?: \P{Cc}{10,700}$", refusal.Message);

            // The scratch folder's random name may look like a type's.
            int name = refusal.Message.IndexOf("case.toml", StringComparison.Ordinal);
            Assert.DoesNotMatch(
                Internals, refusal.Message.Replace(refusal.Message[..name], "", StringComparison.Ordinal));
            return true;
        }
        catch (Exception crash)
        {
            throw new InvalidOperationException(Encoding.UTF8.GetString(bytes), crash);
        }
    }

    private static byte[] Damage(Random random)
    {
        // The damage must not depend on where the checkout lies.
        const string Root = "~";
        string text = CaseSamples.Rich.Replace(Repository.Root, Root, StringComparison.Ordinal),
            splinter = Splinters[random.Next(Splinters.Length)];
        string[] lines = text.Split('\n');
        int at = random.Next(text.Length), line = random.Next(lines.Length), other = random.Next(lines.Length);
        string damaged = random.Next(7) switch
        {
            0 => text[..at],
            1 => text.Insert(at, splinter),
            2 => text.Remove(at, Math.Min(random.Next(1, 12), text.Length - at)),
            3 => Replace(lines[other]),
            4 => Replace($"{lines[line].Split('=')[0]}= {lines[other].Split('=', 2)[^1]}"),
            _ => Replace($"{lines[line].Split('=')[0]}= {splinter}"),
        };
        byte[] bytes = Encoding.UTF8.GetBytes(damaged.Replace(Root, Repository.Root, StringComparison.Ordinal));
        if (damaged.Length > 0 && random.Next(10) == 0)
        {
            bytes[^random.Next(1, damaged.Length + 1)] = (byte)random.Next(256);
        }

        return bytes;

        string Replace(string replacement) =>
            string.Join('\n', [.. lines[..line], replacement, .. lines[(line + 1)..]]);
    }
}
