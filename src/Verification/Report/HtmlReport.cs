using System.Net;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Report;

/// <summary>
/// Writes the report of <c>kite verify --full</c>: the paper's experiments with their figures, and a table of all other
/// checks. The report is one HTML file with its pictures inside. It has no scripts and loads nothing.
/// </summary>
internal static class HtmlReport
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
        h2 { margin-top: 3rem; border-bottom: 1px solid #d0d7de; }
        .banner { padding: .6rem 1rem; border-radius: 6px; font-weight: 600; }
        .passed { background: #dafbe1; } .failed { background: #ffd8d3; } .gap { background: #fff3c4; }
        figure { margin: 1.5rem 0; } figcaption { color: #4b535d; }
        .pictures { display: grid; gap: .4rem; align-items: center; } img { max-width: 100%; margin: auto; }
        .scroll { overflow-x: auto; } table { border-collapse: collapse; width: 100%; font-size: .9rem; }
        th, td { text-align: left; padding: .2rem .6rem; border-bottom: 1px solid #e4e8ec; }
        td.figure { white-space: nowrap; font-variant-numeric: tabular-nums; }
        """;

    /// <summary>Returns the whole HTML document.</summary>
    /// <param name="verdict">All checks, those of the sections included.</param>
    /// <param name="sections">One section for each experiment.</param>
    /// <param name="origin">The program and the machine that made the report.</param>
    public static string Text(Verdict verdict, IReadOnlyList<Section> sections, string origin)
    {
        Section claims = new("The other claims",
            "Each line is the worst of its trials, over the variants of the method and the time integrators.")
        {
            Checks = [.. verdict.Checks.Except(sections.SelectMany(section => section.Checks))],
        };
        Section[] all = [.. sections, claims];
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>KiteVerify: verification report</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>Verification report</h1>
            <p>The experiments and claims of B. Kapidani, L. Codecasa and J. Schöberl, <cite>An arbitrary-order Cell Method with
            block-diagonal mass-matrices for the time-dependent 2D Maxwell equations</cite> (arXiv 2001.07544), redone by {Escape(origin)}.</p>
            <p class="banner {Outcome(verdict.Passed)}">{Escape(verdict.Summary)}</p>
            {Lines(verdict.Gaps, gap => $"<p class=\"banner gap\">{Escape(gap)}</p>")}
            {Table([.. verdict.Checks.Where(check => !check.Passed)])}
            <ol>
            {Lines(all.Index(), entry => $"<li><a href=\"#part{entry.Index + 1}\">{Escape(entry.Item.Title)}</a></li>")}
            </ol>
            {Lines(all.Index(), entry => Part(entry.Index + 1, entry.Item))}
            </body>
            </html>

            """;
    }

    private static string Part(int number, Section section) => $"""
        <h2 id="part{number}">{number}. {Escape(section.Title)}</h2>
        <p>{Escape(section.Text)}</p>
        {Lines(section.Figures, Pictures)}
        {Table(section.Checks)}
        """;

    private static string Pictures(Figure figure) => $"""
        <figure><div class="pictures" style="grid-template-columns: repeat({figure.PerRow}, 1fr)">
        {Lines(figure.Pictures, picture => Image(picture.ToPng(), figure.Caption))}
        </div><figcaption>{Escape(figure.Caption)}</figcaption></figure>
        """;

    private static string Image(byte[] png, string description) =>
        $"<img alt=\"{Escape(description)}\" src=\"data:image/png;base64,{Convert.ToBase64String(png)}\">";

    private static string Table(IReadOnlyList<CheckResult> checks) => checks.Count == 0 ? "" : $"""
        <div class="scroll"><table><tr><th>Result</th><th>Check</th><th>Measured</th><th>Limit</th><th>Case</th></tr>
        {Lines(checks, Row)}
        </table></div>
        """;

    private static string Row(CheckResult check) =>
        $"<tr><td class=\"{Outcome(check.Passed)}\">{Outcome(check.Passed)}</td><td>{Escape(check.Name)}</td>"
        + $"<td class=\"figure\">{check.MeasuredText}</td><td "
        + $"class=\"figure\">{Escape(check.LimitText)}</td><td>{Escape(check.Detail)}</td></tr>";

    private static string Outcome(bool passed) => passed ? "passed" : "failed";

    private static string Lines<T>(IEnumerable<T> items, Func<T, string> line) => string.Join('\n', items.Select(line));

    private static string Escape(string? text) => WebUtility.HtmlEncode(text ?? "");
}
