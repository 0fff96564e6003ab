using System.Collections.Concurrent;
using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>What one of many files is to be.</summary>
/// <param name="Encoding">Null keeps the file's own.</param>
/// <param name="Bom">Null leaves the BOM as it is, or as is usual if the encoding changes.</param>
internal readonly record struct Target(TextEncoding? Encoding, bool? Bom)
{
    /// <summary>The line end that its <c>.editorconfig</c> asks for, under <c>--newline=editorconfig</c>.</summary>
    public Newline? Newline { get; init; }

    /// <summary>Whether git has an <c>eol</c> for it, which wins over any <c>--newline</c>.</summary>
    public bool KeepsLineEnds { get; init; }

    /// <summary>Whether its <c>.editorconfig</c> was asked for an encoding and has none, so that any will do.</summary>
    public bool AllowsAnyEncoding { get; init; }

    /// <summary>The run's options with this file's line ends.</summary>
    public ConversionOptions WithLineEnds(ConversionOptions options)
    {
        Newline? newline = KeepsLineEnds ? null : Newline ?? options.Newline;
        return newline == options.Newline ? options : options with { Newline = newline };
    }
}

/// <summary>Gives each file its target: the same for all, or the one in its <c>.editorconfig</c>.</summary>
internal sealed class Targets(Settings settings)
{
    private readonly EditorConfigs _editorConfigs = new();

    private ConcurrentDictionary<string, Target?> ByCharset => field ??= new();

    /// <summary>Null, with the file marked as skipped, if nothing is set for it.</summary>
    public Target? For(string path, Outcome outcome)
    {
        var target = new Target(settings.Target, settings.ChosenBom);
        if (settings.UsesEditorConfig || settings.UsesEditorConfigLineEnds)
        {
            target = FromEditorConfig(target, path);
            if (target is { Encoding: null, Newline: null })
            {
                outcome.Skip($"its .editorconfig sets no {PropertiesAskedFor()}");
                return null;
            }
        }

        return target with { KeepsLineEnds = settings.Git?.SetsLineEnds(path) == true };
    }

    // As the specification asks, a value that means nothing is ignored. "unset" is one of those.
    private static Target? ParseCharset(string charset)
    {
        try
        {
            EncodingName name = EncodingName.Parse(charset, EditorConfigs.FileName);
            bool saysBom = name.WantsBom || name.Encoding == TextEncoding.Utf8;
            return new(name.Encoding, saysBom ? name.WantsBom : null);
        }
        catch (UsageException)
        {
            return null;
        }
    }

    private static Newline? ParseLineEnd(string? endOfLine) => endOfLine switch
    {
        "lf" => Newline.Lf,
        "crlf" => Newline.CrLf,
        "cr" => Newline.Cr,
        _ => null,
    };

    private Target FromEditorConfig(Target target, string path)
    {
        EditorSettings found = _editorConfigs.For(path);
        if (settings.UsesEditorConfig)
        {
            target = WithCharset(target, found.Charset, path);
        }

        return settings.UsesEditorConfigLineEnds ? target with { Newline = ParseLineEnd(found.EndOfLine) } : target;
    }

    private Target WithCharset(Target target, string? charset, string path)
    {
        if (charset is null || ByCharset.GetOrAdd(charset, ParseCharset) is not { } asked)
        {
            return target with { AllowsAnyEncoding = true };
        }

        // Editors read this one file as UTF-8, whatever it says of itself.
        if (Path.GetFileName(path.AsSpan()) is EditorConfigs.FileName)
        {
            return new(TextEncoding.Utf8, target.Bom ?? (asked.Bom == false ? false : null));
        }

        return asked with { Bom = target.Bom ?? asked.Bom };
    }

    private string PropertiesAskedFor()
    {
        if (!settings.UsesEditorConfigLineEnds)
        {
            return "charset";
        }

        return settings.UsesEditorConfig ? "charset or end_of_line" : "end_of_line";
    }
}
