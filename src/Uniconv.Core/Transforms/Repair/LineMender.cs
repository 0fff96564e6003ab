using System.Runtime.CompilerServices;
using System.Text;

namespace Uniconv.Transforms;

/// <summary>All that repair remembers of the lines before. It is a value, so that a piece can be tried again.</summary>
internal struct RepairHistory
{
    public Layers Utf8;
    public LegacyHistory Legacy;

    /// <summary>The first misreading, the second, and all deeper ones.</summary>
    [InlineArray(Count)]
    public struct Layers
    {
        public const int Count = 3;

        private PageEvidence _first;
    }
}

/// <summary>
/// Mends one line: layers of misread UTF-8 from the outside in, then a legacy misreading or C1 controls.
/// </summary>
/// <param name="misreadAs">The wrong reading, if the user named it.</param>
/// <param name="language">The user's word on the language.</param>
internal sealed class LineMender(TextEncoding? misreadAs, string? language)
{
    private readonly bool _isMultiByteNamed =
        misreadAs is not (null or { SharesAscii: true, SingleBytes.IsEmpty: false });

    private CharBuffer _text = new();
    private CharBuffer _next = new();

    public MisreadPages Pages => field ??= MisreadPages.With(misreadAs);

    public LegacyMender Legacy => field ??= new(misreadAs, language);

    /// <summary>The last line, mended or not.</summary>
    public ReadOnlySpan<char> Text => _text.Span;

    /// <summary>The places in the last line, as it was given, of characters that had lost a byte.</summary>
    public List<int> Lost { get; } = [];

    private Utf8Mender Utf8 => field ??= new(Pages);

    private MultiByteMender[] MultiByte => field ??= _isMultiByteNamed
        ? [new(misreadAs!, RepairLimits.ForNamedCjk)]
        : Array.ConvertAll(MisreadCjk.Pages, page => new MultiByteMender(TextEncoding.Get(page), RepairLimits.ForCjk));

    /// <summary>The line as it would be mended with no other line to go by.</summary>
    public static string Alone(string line)
    {
        var mender = new LineMender(null, null);
        RepairHistory history = default;
        mender.MendUtf8(line, ref history, learns: false);
        return mender.Text.ToString();
    }

    public Mending MendUtf8(ReadOnlySpan<char> line, ref RepairHistory history, bool learns)
    {
        Lost.Clear();
        _text.Set(line);
        Mending mending = MendMultiByte(line);

        // A short line of a legacy encoding may spell UTF-8 by chance.
        if (history.Legacy.IsAllGarbled && Legacy.Mend(line, _next, history.Legacy))
        {
            return mending;
        }

        // Each layer makes the line shorter, so this ends.
        for (int layer = 0; !Ascii.IsValid(Text); layer++)
        {
            ref PageEvidence evidence = ref history.Utf8[Math.Min(layer, RepairHistory.Layers.Count - 1)];
            Mending step = Utf8.Mend(Text, _next, ref evidence, learns && layer < RepairHistory.Layers.Count);
            foreach (int place in Lost.Count == 0 ? Utf8.Lost : [])
            {
                Lost.Add(mending.HasFlag(Mending.Changed) ? line.CommonPrefixLength(Text) : place);
            }

            mending |= step;
            if (!step.HasFlag(Mending.Changed))
            {
                break;
            }

            Accept();
        }

        return mending;
    }

    /// <summary>Goes on with the line that <see cref="MendUtf8"/> left.</summary>
    public Mending MendRest(ref RepairHistory history, bool learns)
    {
        if (Lost.Count > 0)
        {
            return Mending.None;
        }

        bool isLegacy = history.Legacy.Encoding is not null && Legacy.Mend(Text, _next, history.Legacy);
        if (learns)
        {
            history.Legacy.Garbled += isLegacy ? 1 : 0;
            history.Legacy.AddClean(isLegacy ? 0 : 1);
        }

        if (isLegacy)
        {
            return Accept();
        }

        Mending doubt = Legacy.IsSuspect(Text, history.Legacy.FewestOdd) ? Mending.Doubtful : Mending.None;
        return C1Mender.Mend(Text, _next) ? Accept() | doubt : doubt;
    }

    private Mending MendMultiByte(ReadOnlySpan<char> line)
    {
        int first = line.IndexOfAnyExceptInRange('\0', '\x7F');
        bool isSuspect = _isMultiByteNamed
            || (first >= 0 && MisreadCjk.MayStartWith(line[first], touchesAsciiLetter: true));
        foreach (MultiByteMender mender in isSuspect ? MultiByte : [])
        {
            if (mender.Mend(line, _next))
            {
                Lost.AddRange(mender.Lost);
                return Accept();
            }
        }

        return Mending.None;
    }

    private Mending Accept()
    {
        (_text, _next) = (_next, _text);
        return Mending.Changed;
    }
}
