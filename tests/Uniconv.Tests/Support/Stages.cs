using System.Text;
using Uniconv.Codecs;
using Uniconv.Transforms;

namespace Uniconv.Tests.Support;

/// <summary>Runs one transform without the pipeline.</summary>
internal static class Stages
{
    public static string Apply(TextTransform transform, ReadOnlySpan<byte> text)
    {
        using var output = new ByteBuffer();
        var editor = new TextEditor(text, output, null);
        transform.Apply(text, ref editor);
        return Encoding.UTF8.GetString(editor.Finish() ? output.Span : text);
    }

    /// <summary>
    /// Cuts the text wherever the transform allows after seeing any start of it, and expects one result.
    /// </summary>
    public static void ExpectEverySplitAlike(TextTransform transform, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        string whole = Apply(transform, bytes);
        int[] places = [.. Enumerable.Range(0, bytes.Length + 1).Where(at => Utf8Text.StartAtOrAfter(bytes, at) == at)];
        IEnumerable<int> cuts = places.SelectMany(seen => places
            .Where(limit => limit <= seen)
            .Select(limit => transform.SafeLength(bytes.AsSpan(0, seen), limit)));
        foreach (int cut in cuts.Distinct())
        {
            string joined = Apply(transform, bytes.AsSpan(0, cut)) + Apply(transform, bytes.AsSpan(cut));
            joined.Should().Be(whole, $"{text} is cut at byte {cut}");
        }
    }
}
