using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>Transliterates the characters that the target encoding lacks, using a <see cref="Speller"/>.</summary>
internal sealed class TranslitTransform : ClusterTransform
{
    private readonly Codec _target;
    private readonly Speller _speller;
    private readonly SpellingContext _context;

    /// <summary>The language is a tag such as <c>de</c> or <c>sv-FI</c>; some have their own spellings.</summary>
    public TranslitTransform(Codec target, string? language = null)
        : base(Normalizer.For(NormalizationForm.FormC))
    {
        _target = target;
        _speller = Speller.For(target, language);
        _context = new(_speller);
        JoinsSoundMarks = true;
    }

    public override int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        int cut = base.SafeLength(text, _target.SafeLength(text, limit));
        while (cut > 0 && cut < text.Length && _context.DependsAcross(text, cut))
        {
            cut = base.SafeLength(text, Utf8Text.StartBefore(text, cut));
        }

        return cut;
    }

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        for (int start = SkipAscii(text, 0), end; start < text.Length; start = SkipAscii(text, end))
        {
            int first = Utf8Text.Read(text, start, out int length);
            end = EndOfMarks(text, first, start + length);
            if (end < 0)
            {
                editor.RefusedAt = start;
                return;
            }

            // A character without a spelling is left for the encoder to replace and count.
            Spelling spelling = end == start + length ? _speller.Of(first) : _speller.Of(text[start..end]);
            byte[]? replacement = spelling.Kind == SpellingKind.Plain
                ? spelling.Text
                : _context.Fit(spelling, text, start, ref end);
            if (replacement is not null)
            {
                editor.Replace(start, end - start, replacement, ProblemKind.Unmappable);
            }
        }
    }
}
