using System.Runtime.CompilerServices;
using BeamCtl.Arrays;
using BeamCtl.Search.Kernel;

namespace BeamCtl.Search.Sampling;

/// <summary>
/// Makes steering rows: what a unit weight on each channel adds to the field at one offset. A row holds everything that no code
/// changes (feed, calibration, failure, the look direction's phase), summed over a subarray. It is <see cref="Stride"/> real parts
/// and then as many imaginary ones.
/// </summary>
internal sealed unsafe class Steering<T>(ArrayModel array, SampleGrid grid) where T : unmanaged, ILanes<T>
{
    private readonly int _padded = Hot.Pad(array.ElementCount);
    private readonly SplitBuffer _elements = new(array.ElementCount);
    private readonly SplitBuffer _scratch = new(array.ElementCount);
    private readonly Pinned<int> _turns = new(Hot.Pad(array.ElementCount));

    public int Stride { get; } = Hot.Pad(array.ChannelCount);

    /// <summary>Each element's field in the look direction under a unit weight.</summary>
    public Split Elements => _elements.All;

    public Split AsSplit(float* row) => new(row, row + Stride);

    /// <summary>The field that the channels' weights make at a row's offset.</summary>
    public Phasor FieldAt(float* row, Split weights) => FieldKernel<T>.Inner(weights, AsSplit(row), Stride);

    public void Begin(double lookU, double lookV, double tableFrequencyHz)
    {
        var geometry = array.Geometry;
        for (var n = 0; n < geometry.Count; n++)
        {
            var part = array.FixedResponse(n, tableFrequencyHz);
            _elements[n] = Phasor.Polar(part.Turns + geometry.X[n] * lookU + geometry.Y[n] * lookV, part.Gain);
        }

        for (var i = 0; i < array.FailedElements.Count; i++)
        {
            _elements[array.FailedElements[i]] = default;
        }
    }

    public void RowAtPoint(int point, float gain, float* row)
    {
        var (j, i) = Math.DivRem(point, grid.CountU);
        FieldKernel<T>.Steer(Target(row), Elements, gain, grid.TurnsU.At, i + grid.OriginU, grid.TurnsV.At, j + grid.OriginV, _padded);
        Gather(row);
    }

    [MethodImpl(Hot.Loop)]
    public void RowAtOffset(double u, double v, float gain, float* row)
    {
        var (x, y) = (grid.X, grid.Y);
        for (var n = 0; n < x.Length; n++)
        {
            _turns[n] = SampleGrid.FixedPoint(x[n] * u + y[n] * v);
        }

        FieldKernel<T>.Steer(Target(row), Elements, gain, _turns.At, 1, _turns.At, 0, _padded);
        Gather(row);
    }

    /// <summary>The row of j·(perX·x + perY·y), a slope of the field in the look direction.</summary>
    public void SlopeRow(double perX, double perY, float* row)
    {
        var target = Target(row);
        for (var n = 0; n < grid.X.Length; n++)
        {
            target[n] = Elements[n] * new Phasor(0, (float)(perX * grid.X[n] + perY * grid.Y[n]));
        }

        Gather(row);
    }

    /// <summary>Each element's weight under its channel's. The result lasts until the next call here.</summary>
    [MethodImpl(Hot.Loop)]
    public Split ElementWeights(Split channelWeights)
    {
        var (source, scratch) = (channelWeights, _scratch.All);
        if (array.Subarrays is { } subarrays)
        {
            for (var n = 0; n < grid.X.Length; n++)
            {
                scratch[n] = channelWeights[subarrays.ChannelOf(n)];
            }

            source = scratch;
        }

        Multiply(source, scratch);
        return scratch;
    }

    /// <summary>The transpose of <see cref="ElementWeights"/>: from a value for each element to a row.</summary>
    public void RowOf(Split values, float* row)
    {
        Multiply(values, Target(row));
        Gather(row);
    }

    [MethodImpl(Hot.Loop)]
    private void Multiply(Split values, Split product)
    {
        var (elements, count) = (Elements, _padded);
        for (var n = 0; n < count; n += T.Count)
        {
            (Phasors<T>.Load(values, n) * Phasors<T>.Load(elements, n)).Store(product, n);
        }
    }

    private Split Target(float* row) => array.Subarrays is null ? AsSplit(row) : _scratch.All;

    private void Gather(float* row)
    {
        if (array.Subarrays is { } subarrays)
        {
            var sums = AsSplit(row);
            sums.Clear(Stride);
            for (var n = 0; n < grid.X.Length; n++)
            {
                sums[subarrays.ChannelOf(n)] += _scratch[n];
            }
        }
    }
}
