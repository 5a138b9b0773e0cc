using BeamCtl.Arrays;
using BeamCtl.Search.Algorithms;
using BeamCtl.Search.Kernel;
using BeamCtl.Search.Landscapes;

namespace BeamCtl.Search;

/// <summary>The search at one vector width, which is chosen once so that nothing below it has to ask.</summary>
internal abstract class Engine : IDisposable
{
    /// <summary>Under this many elements a pass takes less time than handing it to another core.</summary>
    public const int ElementsWorthThreads = 2048;

    public abstract Meter Meter { get; }

    /// <summary>Points on the grid, which is what the time of a step follows.</summary>
    public abstract int Points { get; }

    /// <summary>The last run's speed in the part of the search that must be sized to fit the time; 0 if it has no such part.</summary>
    public abstract double SizedEvaluationsPerSecond { get; }

    /// <summary>The best beam's sidelobe amplitude over its peak's, times any penalty for unmet nulls.</summary>
    public abstract double BestCost { get; }

    public static Engine Create(ArrayModel array, int threads, int vectorBits) => vectorBits switch
    {
        512 => new Engine<Lanes512>(array, threads),
        256 => new Engine<Lanes256>(array, threads),
        128 => new Engine<Lanes128>(array, threads),
        _ => new Engine<Lanes32>(array, threads),
    };

    public abstract int LayersFor(in BeamGoal goal);

    /// <summary>Takes up a request with nearest as its answer. Returns whether a search is to follow.</summary>
    public abstract bool Begin(in BeamGoal goal, long seed);

    /// <summary>Returns whether the answer is proven optimal.</summary>
    public abstract bool Run(SearchAlgorithm algorithm);

    public abstract void Write(Beam beam);

    public abstract void Dispose();
}

internal sealed class Engine<T> : Engine where T : unmanaged, ILanes<T>
{
    private readonly WorkTeam _team;
    private readonly Landscape<T> _land;
    private readonly Dsfla<T> _default;
    private readonly IAlgorithm?[] _algorithms = new IAlgorithm[Enum.GetValues<SearchAlgorithm>().Length];

    public Engine(ArrayModel array, int threads)
    {
        _team = new WorkTeam(array.ElementCount >= ElementsWorthThreads ? Math.Clamp(threads, 1, Environment.ProcessorCount) : 1);
        _land = new Landscape<T>(array, _team);
        _default = new Dsfla<T>(_land, _team);
    }

    public override Meter Meter => _land.Meter;

    public override int Points => _land.Grid.Points;

    public override double SizedEvaluationsPerSecond =>
        _default.Relaxation?.SecondsPerIteration is double seconds and > 0 ? _land.Candidates.Channels / (seconds * _land.Layers) : 0;

    public override double BestCost => _land.Best.Cost;

    public override int LayersFor(in BeamGoal goal) => _land.Frequencies.LayersFor(goal);

    public override bool Begin(in BeamGoal goal, long seed) => _land.Begin(goal, seed);

    public override bool Run(SearchAlgorithm algorithm) => (_algorithms[(int)algorithm] ??= Create(algorithm)).Run();

    public override void Write(Beam beam) => _land.Candidates.Write(_land.Best, beam);

    public override void Dispose() => _team.Dispose();

    private IAlgorithm Create(SearchAlgorithm algorithm) => algorithm switch
    {
        SearchAlgorithm.Dsfla => _default,
        SearchAlgorithm.DsflaPaper => new PaperDsfla<T>(_land, varianceTerm: true),
        SearchAlgorithm.DsflaPaperWithoutVariance => new PaperDsfla<T>(_land, varianceTerm: false),
        SearchAlgorithm.Genetic => new Genetic<T>(_land),
        SearchAlgorithm.AntColony => new AntColony<T>(_land),
        SearchAlgorithm.Exact => new BranchAndBound<T>(_land, _default),
        SearchAlgorithm.Random => new RandomFeeding<T>(_land),
        _ => throw new ArgumentOutOfRangeException(nameof(algorithm), algorithm, "This algorithm does not search."),
    };
}
