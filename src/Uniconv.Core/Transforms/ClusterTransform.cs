using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>A transform that works on clusters: a character and the combining marks after it.</summary>
internal abstract class ClusterTransform(Normalizer normalizer) : TextTransform
{
    /// <summary>
    /// The most marks in a row. Real text has a handful; ordering more takes quadratic time and unbounded memory.
    /// </summary>
    public const int MostMarks = 1000;

    protected Normalizer Normalizer => normalizer;

    public override int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        // Nothing combines with a line end.
        if (limit == 0 || text[limit - 1] == '\n')
        {
            return limit;
        }

        int cut = limit == text.Length ? Utf8Text.StartBefore(text, limit) : limit;
        for (int marks = 1; cut > 0 && !normalizer.StartsCluster(Utf8Text.Read(text, cut, out _)); marks++)
        {
            if (marks > MostMarks + 1)
            {
                return limit;
            }

            cut = Utf8Text.StartBefore(text, cut);
        }

        return cut;
    }

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        using var replacement = new ByteBuffer();
        List<int> scratch = [];
        for (int start = 0; start < text.Length;)
        {
            if (text[start] < 0x80 && SkipsAscii)
            {
                // The last ASCII letter may have marks after it.
                int ascii = text[start..].IndexOfAnyInRange((byte)0x80, (byte)0xFF);
                if (ascii < 0)
                {
                    return;
                }

                start += ascii - 1;
            }

            int first = Utf8Text.Read(text, start, out int length);
            int end = start + length;
            int marks = 0;
            bool takesMarks = first is not ('\n' or '\r');
            while (takesMarks && end < text.Length && !normalizer.StartsCluster(Utf8Text.Read(text, end, out length)))
            {
                end += length;
                if (++marks > MostMarks)
                {
                    editor.RefusedAt = start;
                    return;
                }
            }

            if ((marks > 0 || MayChange(first)) && Rewrite(text[start..end], scratch, replacement) is { } kind)
            {
                editor.Replace(start, end - start, replacement.Span, kind);
            }

            start = end;
        }
    }

    protected virtual bool SkipsAscii => true;

    /// <summary>A quick test for a cluster of one character.</summary>
    protected abstract bool MayChange(int codePoint);

    /// <summary>Fills in the replacement and says what kind of change it is; null leaves the cluster.</summary>
    protected abstract ProblemKind? Rewrite(ReadOnlySpan<byte> cluster, List<int> scratch, ByteBuffer replacement);
}
