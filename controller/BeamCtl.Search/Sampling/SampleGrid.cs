using System.Numerics;
using BeamCtl.Arrays;
using BeamCtl.Search.Kernel;

namespace BeamCtl.Search.Sampling;

/// <summary>
/// The points at which the search keeps the field. They are even in the offset from the look direction, t = s·(u, v) − s₀·(u₀, v₀),
/// where s is the frequency over the array's own. In t, the design's main lobe is the same for every direction and frequency.
/// On a lattice the grid is one period of the field, and an FFT fills it; otherwise it covers visible space.
/// </summary>
internal sealed class SampleGrid
{
    /// <summary>Cells past the horizon, for interpolation.</summary>
    private const int Margin = 5;
    private const double FixedPointTurn = 4294967296.0;

    private readonly double _bend;

    public SampleGrid(Geometry geometry)
    {
        IsPlanar = !geometry.IsLinear;
        var (x, y) = (geometry.X.ToArray(), geometry.Y.ToArray());
        var perLobe = geometry.Count <= (IsPlanar ? 36 : 256) ? 8 : 4;
        (StepU, StepV) = (1 / (perLobe * (geometry.Width + 0.5)), 1 / (perLobe * (geometry.Height + 0.5)));
        var (centreX, centreY) = ((x.Min() + x.Max()) / 2, (y.Min() + y.Max()) / 2);
        Cover(0, 0, 1);
        if (LatticeAxis.Find(x) is { } across && LatticeAxis.Find(y) is { } down)
        {
            var periodU = Math.Max(IsPlanar ? 16 : 256, (int)BitOperations.RoundUpToPowerOf2((uint)(perLobe * across.Span)));
            var periodV = IsPlanar ? Math.Max(16, (int)BitOperations.RoundUpToPowerOf2((uint)(perLobe * down.Span))) : 1;
            if ((long)periodU * periodV <= Math.Min(8L * Points, 1 << 22))
            {
                (IsPeriodic, CountU, CountV, OriginU, OriginV) = (true, periodU, periodV, 0, 0);
                (StepU, StepV) = (1 / (across.Pitch * periodU), 1 / (down.Pitch * periodV));
                (centreX, centreY, SitesU, SitesV) = (across.Centre, down.Centre, across.Sites, down.Sites);
            }
        }

        (X, Y) = ([.. x.Select(at => at - centreX)], [.. y.Select(at => at - centreY)]);
        SamplesPerLobe = 1 / Math.Max(StepU * (geometry.Width + 1e-9), StepV * geometry.Height);
        _bend = 1.7 * Math.Pow(Math.Min(1.6, 6.4 / SamplesPerLobe), 2);
        (TurnsU, TurnsV) = (new(Hot.Pad(x.Length)), new(Hot.Pad(x.Length)));
        for (var n = 0; n < x.Length; n++)
        {
            (TurnsU[n], TurnsV[n]) = (FixedPoint(X[n] * StepU), FixedPoint(Y[n] * StepV));
        }
    }

    public bool IsPlanar { get; }

    public bool IsPeriodic { get; }

    /// <summary>Positions in wavelengths from the array's middle, about which the field varies slowest.</summary>
    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>Each element's lattice site; empty off a lattice.</summary>
    public int[] SitesU { get; } = [];

    public int[] SitesV { get; } = [];

    /// <summary>Each element's phase from one cell to the next, in 2⁻³² turns.</summary>
    public Pinned<int> TurnsU { get; }

    public Pinned<int> TurnsV { get; }

    public double StepU { get; }

    public double StepV { get; }

    /// <summary>Cells to a wavelength over the aperture, on the coarser axis.</summary>
    public double SamplesPerLobe { get; }

    public int CountU { get; private set; }

    public int CountV { get; private set; }

    /// <summary>Cell (i, j) is at t = ((i + OriginU)·StepU, (j + OriginV)·StepV), and is point j·CountU + i.</summary>
    public int OriginU { get; private set; }

    public int OriginV { get; private set; }

    public int Points => CountU * CountV;

    /// <summary>The points form rows of this length, so that a steering row is the product of two short ones. A line is folded.</summary>
    public int RowLength => IsPlanar ? CountU : CountU > 1024 ? 256 : Hot.Padding;

    public static int FixedPoint(double turns) => (int)double.ConvertToIntegerNative<long>(turns * FixedPointTurn);

    /// <summary>Makes the grid reach the horizon, a circle of the given radius about −look. A period already does.</summary>
    public void Cover(double lookU, double lookV, double radius)
    {
        if (IsPeriodic)
        {
            return;
        }

        var cells = (int)(2 * radius / StepU) + 2 * Margin + 2;
        (OriginU, CountU) = ((int)Math.Floor((-radius - lookU) / StepU) - Margin, Hot.Pad(cells, IsPlanar ? 16 : cells > 1024 ? 256 : Hot.Padding));
        (OriginV, CountV) = IsPlanar ? ((int)Math.Floor((-radius - lookV) / StepV) - Margin, (int)(2 * radius / StepV) + 2 * Margin + 2) : (0, 1);
    }

    /// <summary>
    /// About 1/cos²: the bound on a lobe's peak over its power this many cells away. The narrowest lobes, those beside a tapered main
    /// lobe, fall away by 6.4 radians to a wavelength over the aperture.
    /// </summary>
    public double Slack(double cells) => 1 + _bend * cells * cells;

    /// <summary>A column's index, wrapped round a period or held inside the grid.</summary>
    public int Column(int index) => IsPeriodic ? index & (CountU - 1) : Math.Clamp(index, 0, CountU - 1);

    public int Row(int index) => IsPeriodic ? index & (CountV - 1) : Math.Clamp(index, 0, CountV - 1);

    public (double U, double V) OffsetOf(int point) => ((point % CountU + OriginU) * StepU, (point / CountU + OriginV) * StepV);
}
