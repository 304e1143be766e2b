using KiteVerify.Benchmarks;

(string Name, Action Run)[] sections =
[
    ("stepping", SteppingSection.Run),
    ("roofline", RooflineSection.Run),
    ("widths", WidthSection.Run),
    ("threads", ThreadSection.Run),
    ("size", SizeSection.Run),
    ("extras", ExtrasSection.Run),
    ("cells", ExtrasSection.Cells),
    ("cavity", CavitySection.Run),
    ("spectra", SpectrumSection.Run),
    ("tenfold", SpectrumSection.Tenfold),
    ("devices", DeviceSection.Run),
    ("startup", StartupSection.Run),
    ("small", SmallCellSection.Run),
    ("bands", BandSection.Run),
    ("ranks", RankSection.Run),
    ("solids", SolidSection.Rates),
    ("solid-modes", SolidSection.Resonances),
    ("halos", HaloSection.Run),
];

if (args.Except(sections.Select(section => section.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"error: there is no section '{unknown}'. Choose from: "
        + $"{string.Join(", ", sections.Select(section => section.Name))}.");
    return 2;
}

Console.WriteLine($"{Machine.Description}\n");
foreach (var (name, run) in sections.Where(section => args.Length == 0 || args.Contains(section.Name)))
{
    Console.WriteLine($"## {name}\n");
    run();
    Console.WriteLine();
}

return 0;
