using Uniconv.Codecs.Kernels;

namespace Uniconv;

/// <summary>How far a text reaches: its line feeds, and its characters after the last one.</summary>
internal readonly record struct Extent(long Lines, long Columns)
{
    public static Extent Of(ReadOnlySpan<byte> text) =>
        new(text.Count((byte)'\n'), Utf8Kernel.CountCharacters(text[(text.LastIndexOf((byte)'\n') + 1)..]));

    public Extent Then(Extent next) => new(Lines + next.Lines, next.Lines == 0 ? Columns + next.Columns : next.Columns);
}
