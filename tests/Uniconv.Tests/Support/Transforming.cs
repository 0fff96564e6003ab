using System.Text;
using Uniconv.Codecs;
using Uniconv.Transforms;

namespace Uniconv.Tests.Support;

/// <summary>Runs transforms as the pipeline would, without the rest of it.</summary>
internal sealed class Transforming(params TextTransform[] stages) : IChangeObserver
{
    private readonly List<string> _changes = [];

    /// <summary>The kind and offset of each change in the last piece.</summary>
    public string Changes => string.Join(' ', _changes);

    /// <summary>Returns the result, after checking that every split that the stages allow gives the same.</summary>
    public string AtEverySplit(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        string whole = Apply(bytes);
        int[] places = [.. Enumerable.Range(0, bytes.Length + 1).Where(at => IsBetweenCharacters(bytes, at))];
        IEnumerable<int> cuts = places.SelectMany(arrived => places
            .Where(limit => limit <= arrived)
            .Select(limit => SafeLength(bytes.AsSpan(0, arrived), limit)));
        foreach (int cut in cuts.Distinct())
        {
            (Apply(bytes[..cut]) + Apply(bytes[cut..])).Should().Be(whole, $"{text} may be cut at byte {cut}");
        }

        return Apply(bytes);
    }

    public string Apply(byte[] text)
    {
        _changes.Clear();
        foreach (TextTransform stage in stages)
        {
            using var output = new ByteBuffer();
            var editor = new TextEditor(text, output, this);
            stage.Apply(text, ref editor);
            text = editor.Finish() ? output.Span.ToArray() : text;
        }

        return Encoding.UTF8.GetString(text);
    }

    public void Changed(ProblemKind kind, int start) => _changes.Add($"{kind}@{start}");

    private static bool IsBetweenCharacters(byte[] text, int at) => at == text.Length || (text[at] & 0xC0) != 0x80;

    private int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        int before;
        do
        {
            before = limit;
            foreach (TextTransform stage in stages)
            {
                limit = stage.SafeLength(text, limit);
            }
        }
        while (limit != before);

        return limit;
    }
}
