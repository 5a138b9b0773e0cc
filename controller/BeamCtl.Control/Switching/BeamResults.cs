using BeamCtl.Arrays;
using BeamCtl.Arrays.Scoring;
using BeamCtl.Search;

namespace BeamCtl.Control;

/// <summary>Between the controller's beams and the results that users see.</summary>
internal static class BeamResults
{
    /// <summary>A result with the status <see cref="BeamStatus.Solved"/>. Its lists are read-only, since the cache shares them among callers.</summary>
    public static BeamResult Describe(in BeamGoal goal, in BeamOrigin origin, Beam? beam, BeamScores? scores) => new()
    {
        Status = BeamStatus.Solved,
        ThetaDeg = goal.Look.ThetaDeg,
        PhiDeg = goal.Look.PhiDeg,
        FrequencyHz = goal.FrequencyHz,
        Band = goal.Band is { } band ? new FrequencyBand(band.LowHz, band.HighHz) : null,
        Nulls = BeamNull.AllOf(goal).AsReadOnly(),
        Algorithm = origin.Source == BeamSource.Device ? null : origin.Algorithm.Name(),
        Seed = origin.Seed,
        Source = origin.Source,
        PhaseCodes = Listed(beam?.PhaseCodes ?? []),
        AttenuatorCodes = beam is { AttenuatorCodes.Length: > 0 } ? Listed(beam.AttenuatorCodes) : null,
        BasePhaseCodes = beam is { HasRoundUpForm: true } ? Listed(beam.BaseCodes) : null,
        RoundUpWords = beam is { HasRoundUpForm: true } ? RoundUpWords(beam) : null,
        PsllDb = scores?.PsllDb,
        NearestPsllDb = scores?.NearestPsllDb,
        DesignPsllDb = scores?.DesignPsllDb,
        PointingErrorDeg = scores?.PointingErrorDeg,
        GainLossDb = scores?.GainLossDb,
        BeamwidthDeg = scores?.BeamwidthDeg,
        CrossBeamwidthDeg = scores?.CrossBeamwidthDeg,
        DirectivityDbi = scores?.DirectivityDbi,
        SidelobeVarianceDb2 = scores?.SidelobeVarianceDb2,
        NullLevelsDb = [.. scores?.NullLevelsDb ?? []],
        SquintDeg = scores?.SquintDeg,
        WorstFrequencyHz = scores?.WorstFrequencyHz,
        ProvenOptimal = origin.Outcome.Confirmed(scores?.PsllDb).ProvenOptimal,
        Evaluations = origin.Outcome.Evaluations,
        PlannedEvaluations = origin.Outcome.PlannedEvaluations,
        Warnings = [.. scores?.Warnings ?? []],
    };

    /// <summary>The goal that a result answers, with any standing nulls. It is not checked against an array.</summary>
    public static BeamGoal ToGoal(this BeamResult result) =>
        new BeamRequest(result.ThetaDeg, result.PhiDeg) { FrequencyHz = result.FrequencyHz, Band = result.Band, Nulls = result.Nulls }.ToGoal();

    /// <summary>The codes of a result that has codes for this array.</summary>
    public static Beam ToBeam(this BeamResult result, ArrayModel array)
    {
        var beam = new Beam(array) { HasRoundUpForm = result.BasePhaseCodes is not null };
        Fill(beam.PhaseCodes, result.PhaseCodes);
        Fill(beam.AttenuatorCodes, result.AttenuatorCodes);
        Fill(beam.BaseCodes, result.BasePhaseCodes);
        return beam;
    }

    public static IReadOnlyList<string> RoundUpWords(Beam beam)
    {
        var words = new uint[(beam.PhaseCodes.Length + 31) / 32];
        for (var n = 0; n < beam.PhaseCodes.Length; n++)
        {
            words[n / 32] |= beam.PhaseCodes[n] == beam.BaseCodes[n] ? 0 : 1u << (n % 32);
        }

        return Array.ConvertAll(words, word => $"0x{word:X8}").AsReadOnly();
    }

    private static System.Collections.ObjectModel.ReadOnlyCollection<int> Listed(ushort[] codes) => Array.ConvertAll(codes, code => (int)code).AsReadOnly();

    private static void Fill(ushort[] codes, IReadOnlyList<int>? from)
    {
        for (var n = 0; n < from?.Count; n++)
        {
            codes[n] = (ushort)from[n];
        }
    }
}
