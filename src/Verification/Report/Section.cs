using KiteVerify.Formats.Pictures;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Report;

/// <summary>
/// The part of the report of <c>kite verify --full</c> that describes one experiment: a text that says what was done,
/// the figures that show the outcome, and the checks that follow from it.
/// </summary>
internal sealed record Section(string Title, string Text)
{
    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public IReadOnlyList<CheckResult> Checks { get; init; } = [];
}

/// <summary>Pictures side by side, <paramref name="PerRow"/> in a row, under one caption.</summary>
internal sealed record Figure(string Caption, int PerRow, params IReadOnlyList<Picture> Pictures);
