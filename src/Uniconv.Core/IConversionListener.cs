namespace Uniconv;

/// <summary>Hears of a conversion as it goes, in input order. On a live input that is long before the end.</summary>
internal interface IConversionListener
{
    /// <summary>May come twice: first with ASCII, then with what a later byte showed.</summary>
    void Identified(DetectionResult input);

    /// <summary>A stream has turned out to be mixed, or to speak against its reading.</summary>
    void Doubted(DetectionResult input);

    /// <summary>Each of the places that the options ask for, unless it ends the conversion.</summary>
    void Found(Problem problem);
}
