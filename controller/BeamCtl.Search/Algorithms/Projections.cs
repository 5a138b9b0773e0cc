using BeamCtl.Search.Kernel;
using BeamCtl.Search.Landscapes;
using BeamCtl.Search.Sampling;

namespace BeamCtl.Search.Algorithms;

/// <summary>
/// The bounds of a proof. The field at a point, projected on a direction in the complex plane, is linear in the round-up bits, and in a
/// beam that beats the best it stays under the best's level. The first bounds are spread over the pattern. Each whole beam that slips
/// through them adds the bound that it breaks, so they close in just where the tree needs them.
/// </summary>
internal sealed unsafe class Projections<T>(Landscape<T> land, int depth) where T : unmanaged, ILanes<T>
{
    /// <summary>Directions are an eighth of a turn apart: a fan of this many at a sidelobe, and all round at a null.</summary>
    private const int Directions = 3;
    private const int NullDirections = 8;
    private const int MostLearned = 256;

    /// <summary>Covers the single precision of the sums, and the interpolation by which a beam's peaks are found.</summary>
    private const float Doubt = 1.0005f;

    private readonly Pinned<float> _row = new(2 * Hot.Pad(land.Candidates.Channels));
    private readonly SplitBuffer _middles = new(Frequencies.MaxLayers * land.Candidates.Channels);
    private readonly SplitBuffer _halves = new(Frequencies.MaxLayers * land.Candidates.Channels);
    private readonly float[] _highestPeaks = new float[Frequencies.MaxLayers];
    private readonly float[] _sizes = new float[depth];

    /// <summary>Each bound's layer, and its null's depth, or 0 where the best sidelobe level sets it.</summary>
    private readonly (int Layer, float NullLimit)[] _sources = new (int, float)[BoundTree.Capacity];
    private int _spread;
    private int _learned;

    public BoundTree Tree { get; } = new(depth);

    /// <summary>The channel that each depth fixes: the one with the largest step first.</summary>
    public int[] Order { get; } = new int[depth];

    /// <summary>Sets up the first bounds, for candidates with no common offset.</summary>
    public void Begin()
    {
        for (var l = 0; l < land.Layers; l++)
        {
            Measure(l);
        }

        var layer = land[0];
        for (var d = 0; d < depth; d++)
        {
            var c = Order[d] = land.Candidates.LiveChannels[d];
            _sizes[d] = -(_halves[c] * layer.Steering.AsSplit(layer.Probes.Row(Probes<T>.Look))[c]).Power;
        }

        _sizes.AsSpan().Sort(Order.AsSpan());
        var atProbes = NullDirections * (layer.Probes.Count - Probes<T>.FirstNull);
        var count = layer.Grid.ListWeighted(land.Grid.SamplesPerLobe >= 7 ? 5 : 2, (BoundTree.Capacity - MostLearned - atProbes) / Directions);
        Tree.Clear(atProbes + count * Directions + MostLearned);
        for (var probe = Probes<T>.FirstNull; probe < layer.Probes.Count; probe++)
        {
            Surround(layer.Probes.Row(probe), NullLimit(layer, probe));
        }

        for (var i = 0; i < count; i++)
        {
            var point = layer.Grid.Listed[i];
            var (u, v) = land.Grid.OffsetOf(point);
            if (layer.View.ToSidelobe(ref u, ref v) <= 1)
            {
                layer.Steering.RowAtPoint(point, MathF.Sqrt(layer.Grid.Weights[point]), _row.At);
                Surround(_row.At, 0);
            }
        }

        (_spread, _learned) = (Tree.Count, 0);
        Tighten();
    }

    /// <summary>Follows a new best beam.</summary>
    public void Tighten()
    {
        for (var b = 0; b < Tree.Count; b++)
        {
            Tree.Allow(b, Allowed(_sources[b].Layer, _sources[b].NullLimit));
        }
    }

    /// <summary>Looks for a bound that the beam in hand breaks, and keeps it.</summary>
    public bool Refute()
    {
        for (var l = 0; l < land.Layers && land.BestMeetsNulls; l++)
        {
            var layer = land[l];
            for (var probe = Probes<T>.FirstNull; probe < layer.Probes.Count; probe++)
            {
                if (Learn(l, layer.Probes.Row(probe), layer.Probes[probe], NullLimit(layer, probe)))
                {
                    return true;
                }
            }

            layer.Survey();
            var allowed = Allowed(l, 0);
            if (layer.Grid.ListPeaks(0.999f * layer.GridTop) > 0
                && layer.Grid.Peaks.SidelobePeak(layer.Grid.Field, layer.Grid.Listed[0], allowed * allowed) is var peak && peak.Power > allowed * allowed)
            {
                layer.Steering.RowAtOffset(peak.U, peak.V, (float)Math.Sqrt(layer.View.Gain(layer.View.Sine2(peak.U, peak.V))), _row.At);
                if (Learn(l, _row.At, layer.Steering.FieldAt(_row.At, layer.Weights), 0))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static float NullLimit(Layer<T> layer, int probe) => probe < layer.Probes.FirstEdge ? layer.Probes.LimitAt(probe) : 0;

    /// <summary>Until the best beam meets its nulls, a beam with any sidelobes may beat it, so nothing is bounded.</summary>
    private float Allowed(int layer, float nullLimit) =>
        land.BestMeetsNulls ? Doubt * (nullLimit > 0 ? nullLimit : (float)land.Best.Cost) * _highestPeaks[layer] : float.MaxValue;

    /// <summary>Splits each channel's two weights into middle ± half.</summary>
    private void Measure(int layer)
    {
        var (candidates, first) = (land.Candidates, layer * land.Candidates.Channels);
        for (var c = 0; c < candidates.Channels; c++)
        {
            var (down, up) = (candidates.Weight(layer, c, 0, 0), candidates.Weight(layer, c, 1, 0));
            (_middles[first + c], _halves[first + c]) = ((up + down) * 0.5f, (up - down) * 0.5f);
        }

        _highestPeaks[layer] = PeakCeiling<T>.Of(land, layer, _middles.All.From(first), _halves.All.From(first), _row.At);
    }

    /// <summary>Bounds a point of the steering layer: a null from all round, and a sidelobe from the side on which its field lies.</summary>
    private void Surround(float* row, float nullLimit)
    {
        var middle = Middle(0, row);
        var toward = middle.Power > 0 ? middle * (1 / middle.Magnitude) : new Phasor(1, 0);
        var count = nullLimit > 0 ? NullDirections : Directions;
        for (var k = 0; k < count; k++)
        {
            Set(Tree.Count, 0, row, middle, toward * Phasor.Polar((k - (count - 1) / 2.0) / NullDirections, 1), nullLimit);
        }
    }

    /// <summary>Keeps the bound along a field that is too strong, in place of the oldest such bound once there are many.</summary>
    private bool Learn(int layer, float* row, Phasor field, float nullLimit)
    {
        var allowed = Allowed(layer, nullLimit);
        if (!(field.Magnitude > allowed))
        {
            return false;
        }

        var bound = _spread + _learned;
        _learned = (_learned + 1) % MostLearned;
        Set(bound, layer, row, Middle(layer, row), field * (1 / field.Magnitude), nullLimit);
        Tree.Allow(bound, allowed);
        return true;
    }

    private Phasor Middle(int layer, float* row) =>
        FieldKernel<T>.Inner(_middles.All.From(layer * land.Candidates.Channels), land[layer].Steering.AsSplit(row), land.Candidates.Channels);

    private void Set(int bound, int layer, float* row, Phasor middle, Phasor direction, float nullLimit)
    {
        var (steering, halves) = (land[layer].Steering.AsSplit(row), _halves.All.From(layer * land.Candidates.Channels));
        Span<float> steps = stackalloc float[depth];
        for (var d = 0; d < depth; d++)
        {
            steps[d] = (halves[Order[d]] * steering[Order[d]]).Dot(direction);
        }

        _sources[bound] = (layer, nullLimit);
        Tree.Set(bound, middle.Dot(direction), steps);
    }
}
