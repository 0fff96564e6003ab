using Uniconv.Data;

namespace Uniconv.Detection.Statistics;

/// <summary>How rare each character is, in bits, with no regard to its neighbours.</summary>
internal sealed class CharacterCosts(string part)
{
    private readonly EmbeddedData _eighths = new(EmbeddedData.Part(Languages.ModelFile, part).Blob());

    /// <summary>
    /// Lower-case letters, each as in the language where it is commonest; and signs, within their kind.
    /// </summary>
    public static CharacterCosts AnyLanguage => field ??= new("characters");

    public float BitsOf(char character, float unseen)
    {
        byte eighths = _eighths.Span[character];
        return eighths == 0 ? unseen : Math.Min(unseen, eighths / 8f);
    }
}
