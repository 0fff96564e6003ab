using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Adapts the request of a batch to each file, from its <c>.editorconfig</c> and git's attributes.</summary>
/// <param name="usesCharset">Whether the target comes from <c>charset</c>.</param>
/// <param name="usesEndOfLine">Whether the line ends come from <c>end_of_line</c>.</param>
internal sealed class FileTargets(bool usesCharset, bool usesEndOfLine)
{
    private readonly EditorConfigs _editorConfigs = new();

    private ConcurrentDictionary<string, Target?> ByCharset => field ??= new();

    /// <summary>Does the work with the file's own request, unless its <c>.editorconfig</c> asks for nothing.</summary>
    public FileResult Apply(WalkedFile file, Request request, Func<Request, FileResult> work)
    {
        (string, string, string)[] unknown = [];
        Target target = request.Target;
        Newline? newline = request.Options.Newline;
        if (usesCharset || usesEndOfLine)
        {
            EditorSettings found = _editorConfigs.For(file.Path);
            unknown = [.. UnknownIn(found, file.Path)];
            target = usesCharset ? WithCharset(target, found.Charset, file.Path) : target;
            newline = usesEndOfLine ? ParseLineEnd(found.EndOfLine) : newline;
            bool hasEncoding = target is { Encoding: not null, IsDefault: false };
            if (!hasEncoding && (!usesEndOfLine || newline is null))
            {
                return new(request) { Skip = Reason.NotConfigured, UnknownSettings = unknown };
            }
        }

        // Git would undo other line ends than its own at the next checkout.
        string? gitCause = null;
        if (newline is not null && file.Attributes?.LineEnds is { } ofGit && ofGit.Newline != newline)
        {
            gitCause = ofGit.Cause;
            newline = null;
        }

        ConversionOptions options = request.Options;
        options = newline == options.Newline ? options : options with { Newline = newline };
        FileResult result = work(request with { Target = target, Options = options, IsFromWalk = !file.IsNamed });
        bool hasOutput = result is { Skip: null, Refusal: null, Request.Destination: not Destination.Nowhere };
        bool isWide = hasOutput && result.Report?.Decision is { Options.To.IsWide: true };
        bool isCorrupted = isWide && file.Attributes is { IsAlwaysText: true };
        bool hasRemarks = unknown.Length > 0 || gitCause is not null || isCorrupted;
        return !hasRemarks
            ? result
            : result with { UnknownSettings = unknown, GitCause = gitCause, IsCorruptedByGit = isCorrupted };
    }

    private static bool IsSet([NotNullWhen(true)] string? value) => value is not (null or "" or "unset");

    // The specification says to ignore a value that means nothing.
    private static Target? ParseCharset(string charset)
    {
        if (TextEncoding.TryGet(charset, out TextEncoding? encoding))
        {
            return new(encoding, encoding == TextEncoding.Utf8 ? false : null);
        }

        return KnownNames.WithBom(charset) is { } marked ? new(marked, Bom: true) : null;
    }

    private static Newline? ParseLineEnd(string? endOfLine) => endOfLine switch
    {
        "lf" => Newline.Lf,
        "crlf" => Newline.CrLf,
        "cr" => Newline.Cr,
        _ => null,
    };

    private IEnumerable<(string Path, string Key, string Value)> UnknownIn(EditorSettings found, string path)
    {
        if (usesCharset && IsSet(found.Charset) && ByCharset.GetOrAdd(found.Charset, ParseCharset) is null)
        {
            yield return (_editorConfigs.SourceOf(path, settings => settings.Charset), "charset", found.Charset);
        }

        if (usesEndOfLine && IsSet(found.EndOfLine) && ParseLineEnd(found.EndOfLine) is null)
        {
            string source = _editorConfigs.SourceOf(path, settings => settings.EndOfLine);
            yield return (source, "end_of_line", found.EndOfLine);
        }
    }

    private Target WithCharset(Target target, string? charset, string path)
    {
        if (charset is null || ByCharset.GetOrAdd(charset, ParseCharset) is not { } asked)
        {
            return new(Encoding: null, target.Bom);
        }

        // Editors read this file as UTF-8, whatever it says about itself.
        if (Path.GetFileName(path.AsSpan()) is EditorConfigs.FileName)
        {
            return new(TextEncoding.Utf8, target.Bom ?? (asked.Bom == false ? false : null));
        }

        return asked with { Bom = target.Bom ?? asked.Bom };
    }
}
