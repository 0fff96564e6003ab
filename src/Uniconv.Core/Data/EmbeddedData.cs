using System.Text;

namespace Uniconv.Data;

/// <summary>The generated files of this folder, read where the loader mapped them: unused parts cost nothing.</summary>
internal static class EmbeddedData
{
    public static unsafe ReadOnlySpan<byte> File(string name)
    {
        using var stream = (UnmanagedMemoryStream?)typeof(EmbeddedData).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The build lacks {name}.");
        return new ReadOnlySpan<byte>(stream.PositionPointer, (int)stream.Length);
    }

    /// <summary>One part of an archive that tools/packing.py wrote.</summary>
    public static PackedReader Part(string archive, string part)
    {
        var file = new PackedReader(File(archive));
        _ = file.Blob(); // The line that names the generator.
        var directory = new PackedReader(file.Blob());
        while (!directory.Rest.IsEmpty)
        {
            bool isWanted = Ascii.Equals(directory.Blob(), part);
            (int start, int length) = (directory.Count(), directory.Count());
            if (isWanted)
            {
                return new PackedReader(file.Rest.Slice(start, length));
            }
        }

        throw new InvalidOperationException($"{archive} lacks {part}.");
    }
}
