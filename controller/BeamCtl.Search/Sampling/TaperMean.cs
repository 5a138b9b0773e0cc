using BeamCtl.Arrays;

namespace BeamCtl.Search.Sampling;

internal static class TaperMean
{
    /// <summary>The mean of a value over the elements, each weighted by its amplitude.</summary>
    public static double Of(ArrayModel array, Func<int, double> value) => array.Taper.Select((a, n) => Math.Abs(a) * value(n)).Sum() / array.Taper.Sum(Math.Abs);
}
