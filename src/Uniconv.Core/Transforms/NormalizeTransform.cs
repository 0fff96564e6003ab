using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

internal sealed class NormalizeTransform(NormalizationForm form) : ClusterTransform(Normalizer.For(form))
{
    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        using var normal = new ByteBuffer();
        List<int> scratch = [];
        for (int start = SkipAscii(text, 0), end; start < text.Length; start = SkipAscii(text, end))
        {
            int first = Utf8Text.Read(text, start, out int length);
            end = EndOfMarks(text, first, start + length);
            if (end < 0)
            {
                editor.RefusedAt = start;
                return;
            }

            if (end == start + length && Normalizer.IsStable(first))
            {
                continue;
            }

            Normalizer.Normalize(text[start..end], scratch, normal);
            if (!normal.Span.SequenceEqual(text[start..end]))
            {
                editor.Replace(start, end - start, normal.Span, ProblemKind.NotNormalized);
            }
        }
    }
}
