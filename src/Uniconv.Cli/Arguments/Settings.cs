using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Cli.Arguments;

/// <summary>The command line and the environment, checked and turned into what the modes need.</summary>
internal sealed class Settings
{
    private const string FallbackVariable = "UNICONV_FALLBACK_ENC";
    private const string OutputVariable = "UNICONV_OUT_ENC";

    private readonly CommandLine _line;
    private readonly EncodingName? _target;
    private readonly bool _keepsEncoding;

    /// <summary>Fails with a <see cref="UsageException"/> if something is wrong.</summary>
    /// <param name="line">What was typed.</param>
    /// <param name="isTypedAsUnicode">Whether standard input gives characters, as a Windows console does.</param>
    public Settings(CommandLine line, bool isTypedAsUnicode = false)
    {
        _line = line;
        Mode = ModeChoice.Of(line);
        string? outEnc = line.Value(Flags.OutEnc);
        UsesEditorConfig = Is(outEnc, "editorconfig");
        _keepsEncoding = Is(outEnc, "same");
        UsesEditorConfigLineEnds = Is(line.Value(Flags.Newline), "editorconfig");
        if (Mode == Mode.Iconv)
        {
            _target = EncodingName.Parse(line.Value(Flags.ToCode) ?? "", "-t", emptyIsLocale: true);
        }
        else if (outEnc is not null && !UsesEditorConfig && !_keepsEncoding)
        {
            _target = EncodingName.Parse(outEnc, Flags.OutEnc.Name);
        }

        Jobs = FlagValues.Jobs(line);
        Request = ReadRequest(isTypedAsUnicode);
        if (FindMisuse() is { } misuse)
        {
            throw new UsageException(misuse);
        }

        EnsureItCanBeWritten(_target?.Encoding);
    }

    public Mode Mode { get; }

    public bool IsForMany => (Mode & Mode.Many) != 0;

    public List<string> Files => _line.Files;

    /// <summary>The request as it is for many files. For one output, see <see cref="ForOutput"/>.</summary>
    public Request Request { get; }

    /// <summary>Whether each file's encoding is the one in its <c>.editorconfig</c>.</summary>
    public bool UsesEditorConfig { get; }

    public bool UsesEditorConfigLineEnds { get; }

    public int? Jobs { get; }

    public Verbosity Verbosity
    {
        get
        {
            if (Has(Flags.Quiet) || Has(Flags.Silent) || (Has(Flags.View) && !Has(Flags.Verbose)))
            {
                return Verbosity.Quiet;
            }

            return Has(Flags.Verbose) ? Verbosity.Verbose : Verbosity.Normal;
        }
    }

    private bool AcceptsGuesses => Is(Value(Flags.InEnc), "auto");

    private bool WantsBom => Has(Flags.WriteBom) || _target is { Bom: true };

    private bool? ChosenBom => WantsBom || ForbidsBom ? WantsBom : null;

    private bool ForbidsBom => Has(Flags.NoWriteBom) || _target is { Bom: false };

    private bool AsksForChange =>
        (Has(Flags.OutEnc) && !_keepsEncoding)
        || Has(Flags.Newline)
        || ChosenBom is not null
        || Request.Options.ChangesText;

    private bool AsksToRefuse =>
        Request is { IsStrict: true } or { ChosenOnInvalid: InvalidPolicy.Fail }
            or { ChosenOnUnmappable: UnmappablePolicy.Fail };

    private bool ReadsOnlyStandardInput => Mode switch
    {
        Mode.Convert => Files is [] or ["-", ..],
        Mode.Cat or Mode.Iconv => Files.TrueForAll(file => file == "-"),
        _ => false,
    };

    /// <summary>The command line as it could be typed again, with more options.</summary>
    public string CommandWith(string options) => _line.With(options);

    public bool Has(Flag flag) => _line.Has(flag);

    public string? Value(Flag flag) => _line.Value(flag);

    public List<string> Values(Flag flag) => _line.Values(flag);

    /// <summary>The request for a single output, whose encoding has defaults from the environment.</summary>
    public Request ForOutput(bool isTerminal)
    {
        if (OperatingSystem.IsWindows() && isTerminal)
        {
            return Request with { Target = new(TextEncoding.Utf8, Bom: false) };
        }

        string? preset = Variable(OutputVariable);
        if (Has(Flags.OutEnc) || Mode == Mode.Iconv || Is(preset, "same"))
        {
            return Request;
        }

        EncodingName? name = preset is null ? null : EncodingName.Parse(preset, "$" + OutputVariable);
        bool defaultsToUtf8 = OperatingSystem.IsWindows() && Mode == Mode.Cat;
        TextEncoding encoding = name?.Encoding ?? (defaultsToUtf8 ? TextEncoding.Utf8 : EncodingName.Locale);
        EnsureItCanBeWritten(encoding);
        bool? presetBom = Mode == Mode.Convert && name is { Bom: true } ? true : null;
        return Request with { Target = new(encoding, ChosenBom ?? presetBom) { IsDefault = true } };
    }

    private static bool Is(string? value, string word) =>
        string.Equals(value, word, StringComparison.OrdinalIgnoreCase);

    private string? Variable(string name) =>
        Mode != Mode.Iconv && Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private TextEncoding? NamedSource()
    {
        if (Mode == Mode.Iconv)
        {
            return EncodingName.Parse(Value(Flags.FromCode) ?? "", "-f", emptyIsLocale: true).Encoding;
        }

        return Value(Flags.InEnc) is { } name && !AcceptsGuesses
            ? EncodingName.Parse(name, Flags.InEnc.Name).Encoding
            : null;
    }

    private TextEncoding[] Fallbacks()
    {
        string names = Value(Flags.FallbackEnc) ?? Variable(FallbackVariable) ?? "";
        string origin = Has(Flags.FallbackEnc) ? Flags.FallbackEnc.Name : "$" + FallbackVariable;
        string[] each = names.Split(',', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(each, name => EncodingName.Parse(name, origin).Encoding);
    }

    private Request ReadRequest(bool isTypedAsUnicode)
    {
        bool omits = Has(Flags.Omit) || _target is { Ignores: true };
        InvalidPolicy? onInvalid = FlagValues.OnInvalid(_line) ?? ImpliedOnInvalid(omits);
        UnmappablePolicy? onUnmappable = FlagValues.OnUnmappable(_line) ?? ImpliedOnUnmappable(omits);

        // Under //TRANSLIT//IGNORE, a character that cannot be transliterated is left out.
        string? impliedReplacement = omits && onUnmappable == UnmappablePolicy.Transliterate ? "" : null;
        string? characterFormat = FlagValues.Format(_line, Flags.UnicodeSubst);
        bool usesCharacterFormat = !omits && !Has(Flags.OnUnmappable) && !Has(Flags.Replacement);
        TextEncoding? from = NamedSource();
        ConversionOptions options = ReadOptions() with
        {
            From = isTypedAsUnicode && ReadsOnlyStandardInput ? TextEncoding.Utf8 : from,
            Replacement = Value(Flags.Replacement) ?? impliedReplacement,
            ByteFormat = FlagValues.Format(_line, Flags.ByteSubst),
            CharacterFormat = usesCharacterFormat ? characterFormat : null,
        };
        bool checksForUtf8 = Mode == Mode.Check && !Has(Flags.OutEnc);
        TextEncoding? target = checksForUtf8 ? TextEncoding.Utf8 : _target?.Encoding;
        return new(options)
        {
            Target = new(target, ChosenBom) { IsDefault = checksForUtf8 },
            ChosenOnInvalid = onInvalid,
            ChosenOnUnmappable = onUnmappable,
            IsStrict = Has(Flags.Strict),
            IsForced = Has(Flags.Force),
            AcceptsGuesses = AcceptsGuesses,
            DetectsBom = Has(Flags.DetectBom),
            IsIconv = Mode == Mode.Iconv,
            IsView = Has(Flags.View),
            MaxPlaces = FlagValues.MaxPlaces(_line),
            Batch = new()
            {
                IsRecursive = Has(Flags.Recursive),
                Includes = Values(Flags.Include),
                Excludes = Values(Flags.Exclude),
                UsesGit = Has(Flags.Git),
                UsesEditorConfigCharset = UsesEditorConfig,
                UsesEditorConfigLineEnds = UsesEditorConfigLineEnds,
                IsDryRun = Has(Flags.DryRun),
                KeepsDate = Has(Flags.KeepDate),
                BackupSuffix = Value(Flags.Backup),
                Jobs = Jobs,
            },
        };
    }

    // As in GNU libiconv, -c comes before a substitution.
    private InvalidPolicy? ImpliedOnInvalid(bool omits)
    {
        if (omits)
        {
            return InvalidPolicy.Skip;
        }

        return Has(Flags.ByteSubst) ? InvalidPolicy.Escape : null;
    }

    private UnmappablePolicy? ImpliedOnUnmappable(bool omits)
    {
        if (_target is { Transliterates: true })
        {
            return UnmappablePolicy.Transliterate;
        }

        if (Has(Flags.Replacement))
        {
            return UnmappablePolicy.Replace;
        }

        if (omits)
        {
            return UnmappablePolicy.Skip;
        }

        return Has(Flags.UnicodeSubst) ? UnmappablePolicy.Escape : null;
    }

    private ConversionOptions ReadOptions()
    {
        string? misreadAs = Value(Flags.MisreadAs);
        return new()
        {
            Fallbacks = Fallbacks(),
            Language = Value(Flags.Language),
            Newline = FlagValues.LineEnd(_line),
            Normalization = FlagValues.Normalization(_line),
            Repair = Has(Flags.Repair) || misreadAs is not null,
            UpdateDeclaration = Has(Flags.UpdateDeclaration),
            Edits = KnownNames.EditsOf(_line.Choices(Flags.Strip), _line.Choices(Flags.Unescape)) with
            {
                KeepsLoneCr = Has(Flags.KeepLoneCr),
                MisreadAs = misreadAs is null ? null : EncodingName.Parse(misreadAs, Flags.MisreadAs.Name).Encoding,
            },
            MaxThreads = Math.Min(Jobs ?? int.MaxValue, Environment.ProcessorCount),
        };
    }

    private string? FindMisuse()
    {
        string wish = Has(Flags.WriteBom) ? Flags.WriteBom.Name : "an encoding with a BOM";
        string ban = Has(Flags.NoWriteBom) ? Flags.NoWriteBom.Name : "an encoding without a BOM";
        bool suitsNames = _target is { Encoding.Name: "utf-8" or "ascii", Bom: not true };
        bool replaces = Request.ChosenOnUnmappable is UnmappablePolicy.Replace or UnmappablePolicy.Transliterate;
        Flag configured = UsesEditorConfig ? Flags.OutEnc : Flags.Newline;
        return Mode switch
        {
            _ when WantsBom && ForbidsBom => $"{wish} and {ban} cannot be used together",
            _ when Request.IsView && AsksToRefuse =>
                "--view never refuses a file, so it takes neither --strict nor a policy of 'fail'",
            _ when Has(Flags.KeepLoneCr) && !Has(Flags.Newline) => "--keep-lone-cr needs --newline",
            _ when Has(Flags.Replacement) && !replaces =>
                "--replacement goes only with --on-unmappable=replace or translit",
            _ when (UsesEditorConfig || UsesEditorConfigLineEnds) && !IsForMany =>
                $"{configured.Name}=editorconfig needs --in-place, --out-dir or --check",
            Mode.Names when Has(Flags.OutEnc) && !suitsNames =>
                "--names writes utf-8 or ascii; for the names of a Mac, use --normalize=nfd",
            Mode.Names when Request.Options.From is { SharesAscii: false } from => $"no file name is in {from}",
            Mode.InPlace when !AsksForChange =>
                "--in-place has nothing to change; to make the files UTF-8, add --out-enc=utf-8",
            _ when Value(Flags.Backup) is { } suffix && (suffix.Length == 0 || Path.GetFileName(suffix) != suffix) =>
                "--backup takes an ending for the file names, such as .bak",

            // A --backup without a value takes the first file for it.
            _ when Value(Flags.Backup) is { } word && Host.Exists(word) =>
                $"--backup takes an ending such as .bak, but {Messages.Quoted(word)} is a file",
            Mode.OutDir when Value(Flags.OutDir) is "" => "--out-dir takes a directory",
            _ when Request.Options.Language is { } language && !KnownNames.IsLanguage(language) =>
                $"no statistics or spellings for the language {Messages.Quoted(language)}; "
                + $"there are {string.Join(' ', KnownNames.LanguageTags)}",
            _ => null,
        };
    }

    private void EnsureItCanBeWritten(TextEncoding? target)
    {
        if (WantsBom && target is { IsUnicode: false })
        {
            throw new UsageException($"--write-bom needs a Unicode encoding, and {target} is none");
        }

        if (Value(Flags.Replacement) is { } text && target is not null
            && (Request.Options with { To = target }).LacksReplacement)
        {
            throw new UsageException($"--replacement: {Messages.Quoted(text)} cannot be written in {target}");
        }

        foreach (Flag flag in (ReadOnlySpan<Flag>)[Flags.ByteSubst, Flags.UnicodeSubst])
        {
            if (target is not null && Value(flag) is { } format && !KnownNames.IsNumberFormat(format, target))
            {
                throw new UsageException($"{flag.Name}: {Messages.Quoted(format)} cannot be written in {target}");
            }
        }
    }
}
