namespace Uniconv.Detection.Statistics;

/// <summary>
/// The escapes that colour a terminal's text and move its cursor. Their last letter is part of no word.
/// </summary>
internal static class TerminalCodes
{
    public static ReadOnlySpan<byte> RemovedFrom(ReadOnlySpan<byte> sample)
    {
        byte[] kept = new byte[sample.Length];
        int length = 0;
        while (sample.IndexOf("\e["u8) is >= 0 and int escape)
        {
            sample[..escape].CopyTo(kept.AsSpan(length));
            length += escape;
            sample = sample[(escape + 2)..].TrimStart("0123456789;?="u8);
            if (sample is [>= (byte)'@' and <= (byte)'~' and byte command, ..])
            {
                sample = sample[1..];
                if (command != 'm')
                {
                    kept[length++] = (byte)' ';
                }
            }
        }

        sample.CopyTo(kept.AsSpan(length));
        return kept.AsSpan(0, length + sample.Length);
    }
}
