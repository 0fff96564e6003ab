using System.Text.RegularExpressions;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection;

namespace Uniconv.Tests.Library;

public class WatchKernelTests
{
    private readonly Random _random = new(8);

    [Fact]
    public void AByteIsAsNotableAmongManyAsAmongFew()
    {
        ByteSet set = default;
        set[0x07] = 0x40;
        set.Has(0xE7).Should().BeTrue();
        for (int round = 0; round < 5000; round++)
        {
            byte[] few = [.. _random.GetItems<byte>([0x41, 0x80, 0xBF, 0xC1, 0xC2, 0xDF, 0xE0, 0xE7, 0xFF], 5), 10];
            int found = WatchKernel.IndexOfNotable(few, set);
            int before = round % 1000;
            byte[] many = [.. new byte[before], .. few, .. new byte[round % 271]];
            set.IndexIn(many).Should().Be(Array.IndexOf(many, (byte)0xE7));
            WatchKernel.IndexOfNotable(many, set).Should().Be(found < 0 ? -1 : before + found);
        }
    }

    [Fact]
    public void BytesAreCountedAndControlsFoundAtAnyLength()
    {
        for (int length = 0; length < 600; length++)
        {
            byte[] bytes = _random.GetItems<byte>([9, 10, 13, 0x20, 0x29, 0x7F, 0x8A, 0xFF], length % 200);
            bytes = length % 3 == 0 ? Array.ConvertAll(bytes, value => value >= 0x80 ? (byte)'a' : value) : bytes;
            Utf8Kernel.CountInRange(bytes, 0x0D, 0x8A).Should().Be(bytes.Count(value => value is >= 0x0D and <= 0x8A));
            Utf8Kernel.IsPlain(bytes, out bool isAscii).Should().BeTrue();
            isAscii.Should().Be(bytes.All(value => value < 0x80));

            byte control = _random.GetItems<byte>([0, 1, 8, 0x0E, 0x19, 0x1B, 0x1F], 1)[0];
            int at = _random.Next(bytes.Length + 1);
            Utf8Kernel.IsPlain([.. bytes[..at], control, .. bytes[at..]], out _).Should().BeFalse();
        }
    }

    [Fact]
    public void RunsOfNulsAreCountedAcrossVectorsAndBlocks()
    {
        for (int round = 0; round < 2000; round++)
        {
            string text = string.Concat(_random.GetItems(["a", "a", "\0", "\0\0", new('\0', round % 70)], round % 30));
            int[] runs = [.. Regex.Matches(text, "\0+").Select(run => run.Length)];
            ControlTally tally = default;
            foreach (byte[] block in Bytes(text).Chunk(1 + (round % 100)))
            {
                tally.Add(block);
            }

            int[] paddings = Array.FindAll(runs, run => run > 1);
            (tally.Nuls, tally.Paddings, tally.PaddingNuls, tally.LongestNulRun)
                .Should().Be((runs.Sum(), paddings.Length, paddings.Sum(), runs.DefaultIfEmpty().Max()));
        }
    }

    [Theory]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    public void OnlyLoneSurrogatesAreCounted(string form)
    {
        byte[] pairs = Encode(string.Concat(Enumerable.Repeat("a😀", 50)), form);
        WatchKernel.CountLoneSurrogates(pairs, form == "utf-16be").Should().Be(0);
        WatchKernel.CountLoneSurrogates([.. pairs[..4], .. pairs, .. pairs[4..]], form == "utf-16be")
            .Should().Be(Simd.IsSupported ? 2 : 0);
    }

    [Theory]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    public void PlainLinesEndBeforeACharacterWithTheByteOfALineFeed(string form)
    {
        for (int round = 0; round < 300; round++)
        {
            string text = string.Concat(_random.GetItems(["\n", "line", "天气", "\r\n"], round % 30));
            string plain = text[..(text.LastIndexOf('\n') + 1)];
            byte[] bytes = Encode($"{text}{(round % 2 == 0 ? '上' : 'ਸ')} and more\nlines\n", form);
            WatchKernel.PlainWideLines(bytes, isBigEndian: form == "utf-16be")
                .Should().Be((2 * plain.Length, plain.Count('\n')));
        }
    }
}
