using BeamCtl.Arrays;
using BeamCtl.Arrays.Scoring;

namespace BeamCtl.Search.Tests;

/// <summary>What every search promises, on seeded arrays with every mix of features, as the independent scorer sees it.</summary>
public sealed class PromiseTests
{
    public static TheoryData<string> Algorithms => [.. AlgorithmNames.All.Where(name => name != "nearest")];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void No_beam_is_worse_than_nearest_or_outside_the_limits(string name)
    {
        var algorithm = AlgorithmNames.Parse(name);
        var (count, evaluations) = algorithm == SearchAlgorithm.Dsfla ? (Checkout.Count(400, 2000), 30_000) : (Checkout.Count(30, 150), 600);
        var broken = Enumerable.Range(0, count)
            .Select(seed => Breach(seed + 10_000 * (int)algorithm, algorithm, algorithm == SearchAlgorithm.Exact ? 30_000 : evaluations, seed))
            .OfType<string>().ToList();
        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    /// <summary>1-bit patterns with twin peaks, and small arrays whose peak the grid places least well.</summary>
    [Fact]
    public void Pointing_is_kept_where_the_peak_is_hard_to_place()
    {
        int[] cases = [948, 1014, 1686, 2004, 2047, 4569, 4610, 4919, 5882, 6178, 6234, 6549, 8291, 10208];
        Assert.All(cases.Select(seed => Breach(seed, SearchAlgorithm.Dsfla, 30_000, seed)), breach => Assert.True(breach is null, breach));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_timed_run_is_repeated_from_the_counts_that_it_planned_and_reached(string name)
    {
        var algorithm = AlgorithmNames.Parse(name);
        for (var seed = 0; seed < Checkout.Count(40, 1000); seed++)
        {
            var (array, goal) = Cases.Any(seed + 500, nulls: seed % 3 == 0);
            using BeamSolver timed = new(array), fresh = new(array);
            Beam first = new(array), again = new(array);

            // The timed solver has other beams behind it, and the one that repeats it has none.
            timed.Solve(new BeamGoal(new Direction(11)) { FrequencyHz = 1.1 * Cases.Hertz }, algorithm, 5, SearchBudget.OfEvaluations(300), first);
            var clock = new TickingClock();
            var outcome = timed.Solve(goal, algorithm, seed, new SearchBudget(40_000, long.MaxValue, clock, seed * seed % 97), first);
            var repeat = fresh.Solve(goal, algorithm, seed, SearchBudget.Repeat(outcome.PlannedEvaluations, outcome.Evaluations), again);

            Assert.InRange(clock.GetTimestamp(), 0, seed * seed % 97 + 2);
            Assert.Equal(outcome, repeat);
            Assert.Equal(first.PhaseCodes, again.PhaseCodes);
            Assert.Equal(first.AttenuatorCodes, again.AttenuatorCodes);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_warm_solver_allocates_nothing(string name)
    {
        var algorithm = AlgorithmNames.Parse(name);
        for (var seed = 0; seed < (algorithm == SearchAlgorithm.Dsfla ? 40 : 6); seed++)
        {
            var (array, goal) = Cases.Any(seed + 900, nulls: seed % 2 == 0);
            using var solver = new BeamSolver(array);
            var beam = new Beam(array);
            solver.WarmUp(algorithm, new BeamGoal(new Direction(10)));

            var before = GC.GetAllocatedBytesForCurrentThread();
            array.Check(goal);
            solver.Solve(goal, algorithm, seed, SearchBudget.OfEvaluations(algorithm == SearchAlgorithm.Dsfla ? 50_000 : 500), beam);
            solver.Solve(goal, SearchAlgorithm.Nearest, seed, SearchBudget.OfEvaluations(1), beam);
            Assert.Equal((seed, 0), (seed, GC.GetAllocatedBytesForCurrentThread() - before));
        }
    }

    [Fact]
    public void With_no_time_at_all_the_beam_is_nearest()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (array, goal) = Cases.Any(seed);
            using var solver = new BeamSolver(array);
            Beam beam = new(array), nearest = new(array);
            solver.Solve(goal, SearchAlgorithm.Dsfla, 1, solver.BudgetUntil(new TickingClock(), 0), beam);
            array.Nearest(goal, nearest);
            Assert.Equal(nearest.PhaseCodes, beam.PhaseCodes);
            Assert.Equal(nearest.AttenuatorCodes, beam.AttenuatorCodes);
        }
    }

    [Fact]
    public void An_evaluation_that_is_slow_is_cut_short()
    {
        var random = new Random(3);
        double[] Scatter() => [.. Enumerable.Range(0, 6000).Select(_ => 40 * random.NextDouble())];
        var array = new ArrayModel { Geometry = Geometry.Irregular(Scatter(), Scatter()), Taper = Windows.Uniform(6000), Shifter = new PhaseShifter(4) };
        using var solver = new BeamSolver(array);
        Beam beam = new(array), nearest = new(array);
        var (goal, clock) = (new BeamGoal(new Direction(20, 30)), new TickingClock());

        solver.Solve(goal, SearchAlgorithm.Dsfla, 1, new SearchBudget(1_000_000, long.MaxValue, clock, 10), beam);

        array.Nearest(goal, nearest);
        Assert.Equal(nearest.PhaseCodes, beam.PhaseCodes);
        Assert.InRange(clock.GetTimestamp(), 10, 12);
    }

    [Fact]
    public void Threads_do_not_change_the_codes()
    {
        var (array, goal) = (Cases.Taylor(Geometry.Rectangular(48, 48, 0.5), 40, 6), new BeamGoal(new Direction(20, 30)));
        using var team = new BeamSolver(array, threads: 2);
        var beam = new Beam(array);
        team.Solve(goal, SearchAlgorithm.Dsfla, 1, SearchBudget.OfEvaluations(150_000), beam);
        Assert.Equal(Cases.Solve(array, goal, 150_000).Beam.PhaseCodes, beam.PhaseCodes);
    }

    /// <summary>How the search breaks a promise on one of <see cref="Cases.Any"/>, or null.</summary>
    private static string? Breach(int number, SearchAlgorithm algorithm, long evaluations, int seed)
    {
        var (array, goal) = Cases.Any(number);
        var (beam, _, scores) = Cases.Solve(array, goal, evaluations, algorithm, seed);
        var nearest = Cases.Solve(array, goal, 1, SearchAlgorithm.Nearest).Scores;
        var (accuracy, limits) = (array.Geometry.IsLinear ? 0.02 : 0.05, array.BeamLimits);
        Assert.True(!beam.HasRoundUpForm || beam.PhaseCodes.Zip(beam.BaseCodes).All(c => ((c.First - c.Second) & (array.Shifter.CodeCount - 1)) <= 1));
        return scores.PsllDb > nearest.PsllDb + accuracy
            || scores.PointingErrorDeg > Math.Max(limits.MaxPointingErrorDeg, nearest.PointingErrorDeg) + 1e-6
            || scores.GainLossDb > nearest.GainLossDb + limits.MaxExtraGainLossDb + 1e-6
            ? $"case {number}, {Cases.Describe(array, goal)}: {Summary(scores)} against {Summary(nearest)}"
            : null;
    }

    private static string Summary(BeamScores scores) => $"{scores.PsllDb:F3} dB, {scores.PointingErrorDeg:F4}°, loss {scores.GainLossDb:F3} dB";

    /// <summary>A clock that moves one tick each time that it is read.</summary>
    private sealed class TickingClock : TimeProvider
    {
        private long _now;

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => _now++;
    }
}
