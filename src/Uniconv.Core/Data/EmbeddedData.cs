using System.Text;

namespace Uniconv.Data;

/// <summary>
/// Bytes of a generated file, read where the loader mapped them: they never move, and unused ones cost nothing.
/// </summary>
internal readonly unsafe struct EmbeddedData
{
    private static readonly Dictionary<string, EmbeddedData> Files = new(StringComparer.Ordinal);

    private readonly byte* _start;
    private readonly int _length;

    /// <summary>Keeps a span that was cut from another <see cref="EmbeddedData"/>.</summary>
    public EmbeddedData(ReadOnlySpan<byte> embedded)
    {
        fixed (byte* start = embedded)
        {
            _start = start;
            _length = embedded.Length;
        }
    }

    public ReadOnlySpan<byte> Span => new(_start, _length);

    public static ReadOnlySpan<byte> File(string name)
    {
        lock (Files)
        {
            if (!Files.TryGetValue(name, out EmbeddedData file))
            {
                using var stream = (UnmanagedMemoryStream?)typeof(EmbeddedData).Assembly.GetManifestResourceStream(name)
                    ?? throw new InvalidOperationException($"The build lacks {name}.");
                Files[name] = file = new(new ReadOnlySpan<byte>(stream.PositionPointer, (int)stream.Length));
            }

            return file.Span;
        }
    }

    public static PackedReader Part(string archive, string part) =>
        FindPart(archive, part) is { IsEmpty: false } found
            ? new(found)
            : throw new InvalidOperationException($"{archive} lacks {part}.");

    /// <summary>One part of an archive that tools/packing.py wrote; empty if there is none of this name.</summary>
    public static ReadOnlySpan<byte> FindPart(string archive, string part)
    {
        var file = new PackedReader(File(archive));
        _ = file.Blob(); // The line that names the generator.
        ReadOnlySpan<byte> directory = file.Blob();
        int at = directory.IndexOf(Encoding.ASCII.GetBytes($"\n{part} "));
        if (at < 0)
        {
            return [];
        }

        ReadOnlySpan<byte> place = directory[(at + part.Length + 2)..];
        return file.Rest.Slice(int.Parse(place[..8], provider: null), int.Parse(place[8..16], provider: null));
    }
}
