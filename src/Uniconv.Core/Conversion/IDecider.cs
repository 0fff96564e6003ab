namespace Uniconv.Conversion;

/// <summary>Tells the pipeline what to do with an input that it has judged on the way.</summary>
internal interface IDecider
{
    /// <summary>The options that hold before anything is known of the input.</summary>
    ConversionOptions Options { get; }

    /// <summary>Whether an input is refused for a doubt, even one that arises after some of it was written.</summary>
    bool RefusesDoubt { get; }

    Decision Decide(Judgement judgement);

    /// <summary>Why an input, or a part of it, must not be read in this way; null if it may be.</summary>
    Reason? ReasonToRefuse(DetectionResult reading);
}
