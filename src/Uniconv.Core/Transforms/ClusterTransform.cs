using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>A transform that works on clusters: a character and the combining marks after it.</summary>
internal abstract class ClusterTransform(Normalizer normalizer) : TextTransform
{
    protected Normalizer Normalizer => normalizer;

    /// <summary>Whether the sound marks of half-width kana belong to the kana before them.</summary>
    protected bool JoinsSoundMarks { get; init; }

    public override int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        // Nothing combines with a line end.
        if (limit == 0 || text[limit - 1] == '\n')
        {
            return limit;
        }

        int cut = limit == text.Length ? Utf8Text.StartBefore(text, limit) : limit;
        for (int marks = 1; cut > 0 && !StartsCluster(Utf8Text.Read(text, cut, out _)); marks++)
        {
            if (marks > Problem.MostMarks + 1)
            {
                return limit;
            }

            cut = Utf8Text.StartBefore(text, cut);
        }

        return cut;
    }

    /// <summary>The start of the next cluster that is not plain ASCII, or the length of the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int SkipAscii(ReadOnlySpan<byte> text, int start)
    {
        if (start < text.Length && text[start] >= 0x80)
        {
            return start;
        }

        int at = start;
        for (; at <= text.Length - Vector128<byte>.Count; at += Vector128<byte>.Count)
        {
            if (Vector128.Create(text[at..]).ExtractMostSignificantBits() is not 0 and uint high)
            {
                at += BitOperations.TrailingZeroCount(high);
                break;
            }
        }

        while (at < text.Length && text[at] < 0x80)
        {
            at++;
        }

        // The last ASCII letter may have marks after it.
        return at < text.Length && !normalizer.AlwaysStartsCluster(text[at]) ? at - 1 : at;
    }

    /// <summary>The end of the combining marks after a character, or -1 if there are too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int EndOfMarks(ReadOnlySpan<byte> text, int first, int afterFirst)
    {
        bool hasNone = afterFirst == text.Length || normalizer.AlwaysStartsCluster(text[afterFirst]);
        return hasNone ? afterFirst : FindEndOfMarks(text, first, afterFirst);
    }

    private int FindEndOfMarks(ReadOnlySpan<byte> text, int first, int afterFirst)
    {
        int end = afterFirst;
        for (int marks = 1; end < text.Length && !StartsCluster(Utf8Text.Read(text, end, out int length)); marks++)
        {
            if (first is '\n' or '\r' or '\u0085')
            {
                break;
            }

            if (marks > Problem.MostMarks)
            {
                return -1;
            }

            end += length;
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsCluster(int codePoint) =>
        normalizer.StartsCluster(codePoint) && !(codePoint is 0xFF9E or 0xFF9F && JoinsSoundMarks);
}
