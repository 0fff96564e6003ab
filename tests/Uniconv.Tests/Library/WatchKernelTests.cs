using Uniconv.Codecs.Kernels;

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
            int before = round % 40;
            byte[] many = [.. new byte[before], .. few, .. new byte[round % 71]];
            set.IndexIn(many).Should().Be(Array.IndexOf(many, (byte)0xE7));
            WatchKernel.IndexOfNotable(many, set).Should().Be(found < 0 ? -1 : before + found);
        }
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
