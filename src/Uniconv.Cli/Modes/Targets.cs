using EditorConfig.Core;
using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>What one of many files is to be.</summary>
/// <param name="Encoding">Null keeps the file's own.</param>
/// <param name="Bom">Null leaves the BOM as it is, or as is usual if the encoding changes.</param>
internal readonly record struct Target(TextEncoding? Encoding, bool? Bom)
{
    /// <summary>Plain <c>utf-16</c> is met by either byte order.</summary>
    public bool IsMetBy(TextEncoding? found) =>
        found == Encoding || (Encoding is { IsWide: true } && found?.Family == Encoding.Family && (Encoding.HasOpenByteOrder || found.Name[^2..] == Encoding.Name[^2..]));
}

/// <summary>Gives each file its target: the same for all, or the one in its <c>.editorconfig</c>.</summary>
internal sealed class Targets(Settings settings)
{
    private readonly Lock _parsing = new();

    private EditorConfigParser Parser => field ??= new();

    /// <summary>Null, with the file marked as skipped, if no charset is set for it.</summary>
    public Target? For(string path, Outcome outcome)
    {
        if (!settings.UsesEditorConfig)
        {
            return new(settings.Target, settings.ChosenBom);
        }

        if (CharsetOf(path) is not { } charset || charset.Equals("unset", StringComparison.OrdinalIgnoreCase))
        {
            outcome.Skip("its .editorconfig sets no charset");
            return null;
        }

        try
        {
            EncodingName name = EncodingName.Parse(charset, "its .editorconfig");
            return new(name.Encoding, settings.ChosenBom ?? (name.WantsBom ? true : name.Encoding == TextEncoding.Utf8 ? false : null));
        }
        catch (UsageException unknown)
        {
            outcome.Refuse(unknown.Message);
            return null;
        }
    }

    private string? CharsetOf(string path)
    {
        // .NET cannot open an .editorconfig there, and going on without it could apply the wrong charset.
        for (string? directory = Path.GetDirectoryName(path); !string.IsNullOrEmpty(directory); directory = Path.GetDirectoryName(directory))
        {
            if (Enumerable.Range(0, directory.Length).Any(at => RawText.IsRawByte(directory, at))
                && FileSystem.Current.StatusOf(Path.Join(directory, ".editorconfig"), followLinks: true) is not null)
            {
                throw new FileException(path, "cannot read an .editorconfig in a directory whose name is not UTF-8");
            }
        }

        try
        {
            lock (_parsing)
            {
                return Parser.Parse(Path.GetFullPath(path)).Properties.GetValueOrDefault("charset");
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new FileException(path, $"cannot read its .editorconfig: {exception.Message}");
        }
    }
}
