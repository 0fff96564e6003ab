// Prints what .NET knows about each code page, one JSON object a line, for tools/generate_encodings.py.
using System.Reflection;
using System.Reflection.Emit;
using System.Text;
using System.Text.Json;
using Uniconv.Encodings;

Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
ILookup<int, string> names = NamesIn(typeof(CodePagesEncodingProvider).Assembly)
    .Concat(NamesIn(typeof(Encoding).Assembly))
    .ToLookup(CodePageOf);

for (int codePage = 1; codePage <= ushort.MaxValue; codePage++)
{
    Dictionary<uint, string> loaded = [];
    Dictionary<uint, string> decoded = [];
    Dictionary<int, string> encoded = [];
    Encoding? encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage);
    if (encoding is not null)
    {
        ProviderCodes.Read(codePage, (code, character) => loaded[code] = character.ToString());
        Encoding strict = Encoding.GetEncoding(
            codePage, new EncoderReplacementFallback(""), DecoderFallback.ReplacementFallback);
        for (uint code = 0; code <= (encoding.IsSingleByte ? 0xFF : 0xFFFF); code++)
        {
            decoded[code] = encoding.GetString(code > 0xFF ? [(byte)(code >> 8), (byte)code] : [(byte)code]);
        }

        for (int character = 0; character <= char.MaxValue; character++)
        {
            if (strict.GetBytes([(char)character]) is { Length: > 0 } bytes)
            {
                encoded[character] = Convert.ToHexString(bytes);
            }
        }
    }

    if (encoding is not null || names.Contains(codePage))
    {
        Console.WriteLine(JsonSerializer.Serialize(
            new { codePage, description = encoding?.EncodingName, names = names[codePage], loaded, decoded, encoded }));
    }
}

// GetEncoding refuses UTF-7.
static int CodePageOf(string name)
{
    bool isUtf7 = name.Contains("utf", StringComparison.Ordinal) && name.EndsWith('7');
    return isUtf7 ? 65000 : Encoding.GetEncoding(name).CodePage;
}

// No public API lists the aliases, so they are read from the one long literal that GetEncoding searches.
static IEnumerable<string> NamesIn(Assembly assembly)
{
    const BindingFlags Hidden = BindingFlags.Static | BindingFlags.NonPublic;
    Type table = assembly.GetType("System.Text.EncodingTable", throwOnError: true)!;
    byte[] search = table.GetMethod("InternalGetCodePageFromName", Hidden)!.GetMethodBody()!.GetILAsByteArray()!;
    string joined = Enumerable.Range(0, search.Length - 4)
        .Where(at => search[at] == OpCodes.Ldstr.Value && search[at + 4] == 0x70)
        .Select(at => table.Module.ResolveString(BitConverter.ToInt32(search, at + 1)))
        .MaxBy(literal => literal.Length)!;
    int[] starts = table.GetProperty("EncodingNameIndices", Hidden)!.GetMethod!.CreateDelegate<Indices>()().ToArray();
    return starts.Zip(starts.Skip(1), (start, end) => joined[start..end]);
}

internal delegate ReadOnlySpan<int> Indices();
