using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Tests.Library;

public class RunKernelTests
{
    [Theory]
    [InlineData("cp932")]
    [InlineData("euc-jp")]
    [InlineData("gb18030")]
    [InlineData("big5-hkscs")]
    public void TextThatIsMostlyAsciiDecodesAsByTheScalarCode(string name)
    {
        var random = new Random(1);
        for (int round = 0; round < 12; round++)
        {
            string[] pieces = [.. Enumerable.Range(0, 50).Select(_ => RandomText.In(Enc(name), random, 1))];
            string text = string.Join(new string('x', 100 + round), random.GetItems(pieces, 300));
            byte[] bytes = RandomText.Damaged(Encode(text, name), random, faults: round);
            int room = random.Next(bytes.Length / 2, 3 * bytes.Length);
            Decode(name, bytes, room, useKernels: true).Should().Be(Decode(name, bytes, room, useKernels: false));
        }
    }

    [Theory]
    [InlineData("cp932", "ｶ")]
    [InlineData("euc-jp", "ｶ")]
    [InlineData("gb18030", "𠀀")]
    [InlineData("big5-hkscs", "Ê̄")]
    public void ProseDecodesAndValidatesAsByTheScalarCode(string name, string unusual)
    {
        var random = new Random(3);
        string[] sentences = ["一二三四五六七八九十百千", "天地人山川日月", "上下左右大小中", "東西南北"];
        string[] breaks = ["\n", "a", "α", "\0" + unusual, unusual];
        for (int round = 0; round < 12; round++)
        {
            int kinds = 1 + (round % breaks.Length);
            string Paragraph(int _) => string.Concat(random.GetItems(sentences, 40)) + breaks[random.Next(kinds)];
            byte[] sound = Encode(string.Concat(Enumerable.Range(0, 60).Select(Paragraph)), name);
            byte[] bytes = RandomText.Damaged(sound, random, faults: round / 2);
            int room = random.Next(bytes.Length / 2, 3 * bytes.Length);
            Decode(name, bytes, room, useKernels: true).Should().Be(Decode(name, bytes, room, useKernels: false));

            int valid = Enc(name).Codec.ValidPrefixLength(bytes);
            Enc(name).Codec.DecodeOrNull(bytes.AsSpan(0, valid)).Should().NotBeNull();
            if (round == 0 && Simd.IsSupported)
            {
                valid.Should().BeGreaterThan(bytes.Length - 100);
            }
        }
    }

    [Theory]
    [InlineData("cp932")]
    [InlineData("euc-jp")]
    [InlineData("gb18030")]
    [InlineData("big5-hkscs")]
    [InlineData("cp949")]
    [InlineData("utf-16be")]
    [InlineData("ucs-2")]
    public void TheShortWayToUtf16GivesTheSameTextAndPlaces(string name)
    {
        var random = new Random(2);
        for (int round = 0; round < 6; round++)
        {
            string[] pieces = [.. Enumerable.Range(0, 3).Select(_ => RandomText.In(Enc(name), random, 9)), "\n"];
            byte[] sound = Encode(string.Concat(random.GetItems(pieces, 4000)), name);
            byte[] bytes = [.. sound, .. RandomText.Damaged(sound, random, faults: round)];
            ConversionOptions options = new() { From = Enc(name), To = Enc("utf-16le"), MaxThreads = 1 + (round % 2) };
            Converted direct = Run(new MemoryStream(bytes), options, blockSize: 3001);
            Converted usual = Run(bytes, options with { To = Enc("utf-8") });
            System.Text.Encoding.Unicode.GetString(direct.Bytes).Should().Be(usual.Text);
            direct.Places.Should().Be(usual.Places);
        }
    }

    private static (int Read, int Losses, string Hex) Decode(string name, byte[] bytes, int room, bool useKernels)
    {
        byte[] text = new byte[room];
        CodecState state = default;
        int losses = 0;
        CodecResult result =
            Enc(name).Codec.DecodeLossily(bytes, text, "?"u8, isFinalBlock: true, ref state, ref losses, useKernels);
        return (result.Read, losses, Convert.ToHexString(text.AsSpan(0, result.Written)));
    }
}
