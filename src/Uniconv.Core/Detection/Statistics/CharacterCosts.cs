using Uniconv.Data;

namespace Uniconv.Detection.Statistics;

/// <summary>How rare each character is, in bits, with no regard to its neighbours.</summary>
internal sealed class CharacterCosts
{
    private readonly byte[] _eighths = new byte[0x10000];

    public CharacterCosts(string part)
    {
        ReadOnlySpan<byte> rows = EmbeddedData.Part(Languages.ModelFile, part).Blob();
        for (int at = 0; at < rows.Length; at += 3)
        {
            _eighths[rows[at] | (rows[at + 1] << 8)] = rows[at + 2];
        }
    }

    /// <summary>Lower-case letters, each as in the language where it is commonest.</summary>
    public static CharacterCosts AnyLanguage => field ??= new("characters");

    public float BitsOf(char character, float unseen) => _eighths[character] == 0 ? unseen : Math.Min(unseen, _eighths[character] / 8f);
}
