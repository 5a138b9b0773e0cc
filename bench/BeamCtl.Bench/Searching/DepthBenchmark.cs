using System.Diagnostics;
using BeamCtl.Control;
using BeamCtl.Search;

namespace BeamCtl.Bench.Searching;

/// <summary>How low <c>beamctl</c> gets the sidelobes by its deadline. Every run is a new process, on the embedded simulator.</summary>
internal static class DepthBenchmark
{
    /// <summary>Each array at the default deadline, with this CPU's widest vectors and with AVX-512 switched off.</summary>
    public static int RunArrays(bool quick)
    {
        Console.WriteLine("| Elements | Design | Nearest | BeamCtl | Worst seed | Without AVX-512 | Longest switch (ms) |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|");
        var sound = true;
        foreach (var array in quick ? TestArray.All.Skip(4).Take(2) : TestArray.All)
        {
            var runs = Array.ConvertAll(Samples.Seeds(quick), seed => (Wide: Steer(array, seed, "1"), Narrow: Steer(array, seed, "0")));
            var all = runs.SelectMany(run => new[] { run.Wide, run.Narrow }).ToArray();
            Console.WriteLine($"| {array.Name} | {all[0].DesignPsllDb:0.00} | {all[0].NearestPsllDb:0.00} | {runs.Median(run => run.Wide.PsllDb):0.00} "
                + $"| {runs.Max(run => run.Wide.PsllDb):0.00} | {runs.Median(run => run.Narrow.PsllDb):0.00} | {all.Max(run => run.TotalMs):0.0} |");
            sound &= all.All(run => run is { Status: BeamStatus.Applied, Late: false, Warnings.Count: 0 });
        }

        return sound || quick ? 0 : 1;

        static BeamResult Steer(TestArray array, long seed, string avx512) => array.WithOptions(options =>
        {
            using var tool = new ToolProcess(["steer", "--theta", "20", "--seed", $"{seed}", "--json", .. options], ("DOTNET_EnableAVX512", avx512));
            return tool.ReadResult();
        });
    }

    /// <summary>The reference array from −60° to 60° at short deadlines, against the optimum that <c>exact</c> proves.</summary>
    public static int RunScan(bool quick)
    {
        string[] angles = ["sweep", "--json", quick ? "--theta=-60:60:40" : "--theta=-60:60:0.5"];
        var optima = Sweep("--algorithm", "exact", "--evaluations", "1e10", "--link", "none");
        Console.WriteLine($"{optima.Length} angles; exact proved {optima.Count(optimum => optimum.ProvenOptimal)}.\n");
        Console.WriteLine("| Deadline (ms) | Within 0.05 dB of the optimum | Largest gap (dB) | Better than it, by an offset | Late |");
        Console.WriteLine("|---:|---:|---:|---:|---:|");
        foreach (var deadlineMs in (int[])[1, 5, 50])
        {
            var found = Sweep("--deadline-ms", $"{deadlineMs}");
            var gaps = found.Zip(optima, (beam, optimum) => (beam.PsllDb - optimum.PsllDb)!.Value).ToArray();
            Console.WriteLine($"| {deadlineMs} | {gaps.Average(gap => gap <= 0.05 ? 100 : 0):0.0}% | {gaps.Max():0.00} "
                + $"| {gaps.Average(gap => gap < -0.01 ? 100 : 0):0.0}% | {found.Count(beam => beam.Late)} |");
        }

        return optima.All(optimum => optimum.ProvenOptimal) ? 0 : 1;

        BeamResult[] Sweep(params string[] options)
        {
            using var tool = new ToolProcess([.. angles, .. options]);
            return tool.ReadAllResults();
        }
    }

    /// <summary>Time to the first result, memory, and depth against the deadline, from 32 to 10,000 elements.</summary>
    public static int RunSizes(bool quick)
    {
        TestArray[] arrays =
        [
            Sized(32), Sized(128), Sized(1024), Sized(10_000), Sized(16, 16), Sized(32, 32), Sized(64, 64), Sized(100, 100),
        ];
        Console.WriteLine("| Elements | First result (s) | Peak memory (MB) | Nearest | 5 ms | 20 ms | 50 ms | 500 ms | Longest of 50 ms | Speed on 2 threads |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
        foreach (var array in quick ? arrays.Take(1) : arrays)
        {
            var runs = Array.ConvertAll([5, 20, 50, 500], deadlineMs => Sweep(array, deadlineMs, threads: 1));
            var usual = runs[2];
            double? gain = array.Columns * array.Rows < Engine.ElementsWorthThreads ? null : Speed(Sweep(array, 50, threads: 2).Beams) / Speed(usual.Beams);
            Console.WriteLine($"| {array.Name} | {usual.FirstSeconds:0.00} | {usual.Bytes / 1e6:0} | {usual.Beams[..5].Median(beam => beam.NearestPsllDb):0.00} | "
                + string.Join(" | ", runs.Select(run => $"{run.Beams[..5].Median(beam => beam.PsllDb):0.00}"))
                + $" | {usual.Beams.Max(beam => beam.TotalMs):0.0} | {gain:0.0} |");
        }

        return 0;

        static double Speed(BeamResult[] beams) => beams.Median(beam => beam.Evaluations / beam.SearchMs);

        static TestArray Sized(int columns, int rows = 1) =>
            new(rows > 1 ? $"{columns} × {rows}" : $"{columns:N0}", columns, rows, SidelobeDb: 45, Nbar: 8);

        // The sweep has more beams than are read, so that it is still there to be asked for its memory.
        static (double FirstSeconds, long Bytes, BeamResult[] Beams) Sweep(TestArray array, int deadlineMs, int threads) => array.WithOptions(options =>
        {
            var clock = Stopwatch.StartNew();
            using var tool = new ToolProcess(
                ["sweep", "--theta=20:40:0.01", "--deadline-ms", $"{deadlineMs}", "--threads", $"{threads}", "--json", .. options]);
            var (first, seconds) = (tool.ReadResult(), clock.Elapsed.TotalSeconds);
            BeamResult[] beams = [first, .. Enumerable.Range(0, deadlineMs > 50 ? 4 : 20).Select(_ => tool.ReadResult())];
            return (seconds, tool.PeakBytes, beams);
        });
    }
}
