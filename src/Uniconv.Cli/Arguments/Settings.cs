using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Arguments;

/// <summary>The command line and the environment, checked and turned into what the modes need.</summary>
internal sealed class Settings
{
    private const string FallbackVariable = "UNICONV_FALLBACK_ENC";
    private const string OutputVariable = "UNICONV_OUT_ENC";

    // Printing more places than this is most of the work, and each thread would hold a block full of them.
    private const int ManyPlaces = 1000;

    private readonly CommandLine _line;
    private readonly EncodingName? _target;

    /// <summary>Fails with a <see cref="UsageException"/> if something is wrong.</summary>
    /// <param name="line">What was typed.</param>
    /// <param name="isTypedAsUnicode">Whether standard input gives characters, as a Windows console does.</param>
    public Settings(CommandLine line, bool isTypedAsUnicode = false)
    {
        _line = line;
        Mode = ModeChoice.Of(line);
        string? outEnc = line.Value(Flags.OutEnc);
        UsesEditorConfig = IsEditorConfig(outEnc);
        UsesEditorConfigLineEnds = IsEditorConfig(line.Value(Flags.Newline));
        Git = line.Has(Flags.Git) ? new GitRules() : null;
        if (Mode == Mode.Iconv)
        {
            _target = EncodingName.Parse(line.Value(Flags.ToCode) ?? "", "-t", emptyIsLocale: true);
        }
        else if (outEnc is not null && !UsesEditorConfig)
        {
            _target = EncodingName.Parse(outEnc, Flags.OutEnc.Name);
        }

        AcceptsGuesses = string.Equals(line.Value(Flags.InEnc), "auto", StringComparison.OrdinalIgnoreCase);
        Jobs = FlagValues.Jobs(line);

        bool ignores = line.Has(Flags.Omit) || _target is { Ignores: true };
        ChosenOnInvalid = FlagValues.OnInvalid(line);
        ChosenOnUnmappable = FlagValues.OnUnmappable(line);
        if (_target is { Transliterates: true })
        {
            ChosenOnUnmappable ??= UnmappablePolicy.Transliterate;
        }

        if (line.Has(Flags.Replacement))
        {
            ChosenOnUnmappable ??= UnmappablePolicy.Replace;
        }

        if (ignores)
        {
            ChosenOnInvalid ??= InvalidPolicy.Skip;
            ChosenOnUnmappable ??= UnmappablePolicy.Skip;
        }

        bool skipsUntransliterable =
            ignores && ChosenOnUnmappable == UnmappablePolicy.Transliterate && !line.Has(Flags.Replacement);
        bool isStrict = Mode is Mode.InPlace or Mode.Iconv || line.Has(Flags.Strict);
        Options = WithStrictness(ReadingOptions() with { SkipsUntransliterable = skipsUntransliterable }, isStrict);
        if (isTypedAsUnicode && ReadsOnlyStandardInput)
        {
            Options = Options with { From = TextEncoding.Utf8 };
        }

        Validate();
    }

    public Mode Mode { get; }

    public List<string> Files => _line.Files;

    /// <summary>All but the output's encoding and BOM, which depend on where it goes.</summary>
    public ConversionOptions Options { get; }

    /// <summary>The encoding that the command line names for the output.</summary>
    public TextEncoding? Target => _target?.Encoding;

    /// <summary>Whether each file's encoding is the one in its <c>.editorconfig</c>.</summary>
    public bool UsesEditorConfig { get; }

    public bool UsesEditorConfigLineEnds { get; }

    /// <summary>What git says of the files, under <c>--git</c>.</summary>
    public GitRules? Git { get; }

    /// <summary>The user's word on the BOM, if there is one.</summary>
    public bool? ChosenBom
    {
        get
        {
            if (Has(Flags.WriteBom) || _target is { WantsBom: true })
            {
                return true;
            }

            return ForbidsBom ? false : null;
        }
    }

    /// <summary>A loss under a policy that the user chose is no failure.</summary>
    public InvalidPolicy? ChosenOnInvalid { get; }

    public UnmappablePolicy? ChosenOnUnmappable { get; }

    /// <summary>Whether the input's encoding is <c>auto</c>.</summary>
    public bool AcceptsGuesses { get; }

    public int? Jobs { get; }

    public Verbosity Verbosity
    {
        get
        {
            if (Has(Flags.Quiet) || Has(Flags.Silent))
            {
                return Verbosity.Quiet;
            }

            return Has(Flags.Verbose) ? Verbosity.Verbose : Verbosity.Normal;
        }
    }

    private bool ForbidsBom => Has(Flags.NoWriteBom) || _target is { ForbidsBom: true };

    private bool AsksForChange =>
        Has(Flags.OutEnc) || Has(Flags.Newline) || ChosenBom is not null || Options.ChangesText;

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

    /// <summary>The options for a file that is about to be replaced by its own conversion.</summary>
    public ConversionOptions AsInPlace(ConversionOptions options) =>
        WithStrictness(options with { Locale = null }, isStrict: true);

    /// <summary>The options for one output that is a named file, or else standard output.</summary>
    public ConversionOptions ForOutput(bool isNamed, bool isTerminal)
    {
        if (OperatingSystem.IsWindows() && isTerminal)
        {
            return Options;
        }

        EncodingName? name = _target;
        if (name is null && Variable(OutputVariable) is { } value)
        {
            name = EncodingName.Parse(value, "$" + OutputVariable);
        }

        bool defaultsToUtf8 = OperatingSystem.IsWindows() && Mode == Mode.Cat;
        TextEncoding target = name?.Encoding ?? (defaultsToUtf8 ? TextEncoding.Utf8 : EncodingName.Locale);
        bool isNamedUtf8 = isNamed && _target?.Encoding == TextEncoding.Utf8;
        bool isBomUsual = Mode switch
        {
            Mode.Iconv => target.HasOpenByteOrder,
            Mode.Convert => name is { WantsBom: true } || target.UsuallyHasBom || isNamedUtf8,
            _ => false,
        };
        EnsureItCanBeWritten(target);
        return Options with { To = target, WriteBom = ChosenBom ?? isBomUsual };
    }

    private static bool IsEditorConfig(string? value) =>
        string.Equals(value, "editorconfig", StringComparison.OrdinalIgnoreCase);

    // A bare --backup takes the first file for its value.
    private static bool IsExistingFile(string path)
    {
        try
        {
            return FileSystem.Current.StatusOf(path, followLinks: false) is not null;
        }
        catch (FileException)
        {
            return false;
        }
    }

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

    private ConversionOptions ReadingOptions()
    {
        TextEncoding? from = NamedSource();
        string? misreadAs = Value(Flags.MisreadAs);
        bool repairs = Has(Flags.Repair) || misreadAs is not null;
        bool mayUseLocale = (from is null || repairs) && !AcceptsGuesses && Mode != Mode.InPlace;
        TextEncoding? locale = mayUseLocale ? LocaleEncoding.Current(out _) : null;
        long? maxPlaces = FlagValues.MaxPlaces(_line);
        return new()
        {
            From = from,
            DetectBom = Has(Flags.DetectBom) || (Mode == Mode.Detect && from is null),
            Fallbacks = Fallbacks(),
            Locale = locale == TextEncoding.Utf8 ? null : locale,
            Language = Value(Flags.Language),
            OnDoubt = Has(Flags.Strict) ? DoubtPolicy.RefuseUnlessNamed : DoubtPolicy.GoOn,
            IsOnInvalidChosen = ChosenOnInvalid is not null && Mode != Mode.Check,
            PassesOverContradicted = Mode == Mode.Detect || (AcceptsGuesses && !Has(Flags.Force)),
            Replacement = Value(Flags.Replacement),
            MaxPlaces = maxPlaces,
            PlacesChanges = Mode == Mode.Check,
            Newline = FlagValues.LineEnd(_line),
            KeepsLoneCr = Has(Flags.KeepLoneCr),
            TellsLoneCr = Mode != Mode.Check,
            Strip = FlagValues.Strip(_line),
            Unescape = FlagValues.Unescape(_line),
            Normalization = FlagValues.Normalization(_line),
            Repair = repairs,
            MisreadAs = misreadAs is null ? null : EncodingName.Parse(misreadAs, Flags.MisreadAs.Name).Encoding,
            UpdateDeclaration = Has(Flags.UpdateDeclaration),
            IsLiteral = Mode == Mode.Iconv,
            MaxThreads = maxPlaces > ManyPlaces ? 1 : Math.Min(Jobs ?? int.MaxValue, Environment.ProcessorCount),
        };
    }

    private ConversionOptions WithStrictness(ConversionOptions options, bool isStrict) => options with
    {
        OnInvalid = ChosenOnInvalid ?? (isStrict ? InvalidPolicy.Fail : InvalidPolicy.Replace),
        OnUnmappable = ChosenOnUnmappable ?? (isStrict ? UnmappablePolicy.Fail : UnmappablePolicy.Replace),
        Guess = GuessPolicyFor(isStrict),
    };

    private GuessPolicy GuessPolicyFor(bool isStrict)
    {
        if (isStrict)
        {
            return AcceptsGuesses ? GuessPolicy.SureOnly : GuessPolicy.Never;
        }

        return AcceptsGuesses || Mode == Mode.Cat ? GuessPolicy.Always : GuessPolicy.SureOnly;
    }

    private void Validate()
    {
        string? problem = null;
        bool replaces = ChosenOnUnmappable is UnmappablePolicy.Replace or UnmappablePolicy.Transliterate;
        if (ChosenBom == true && ForbidsBom)
        {
            string wish = Has(Flags.WriteBom) ? Flags.WriteBom.Name : "an encoding with a BOM";
            string ban = Has(Flags.NoWriteBom) ? Flags.NoWriteBom.Name : "an encoding without a BOM";
            problem = $"{wish} and {ban} cannot be used together";
        }
        else if (Has(Flags.KeepLoneCr) && !Has(Flags.Newline))
        {
            problem = "--keep-lone-cr needs --newline";
        }
        else if (Has(Flags.Replacement) && !replaces)
        {
            problem = "--replacement goes only with --on-unmappable=replace or translit";
        }
        else if ((UsesEditorConfig || UsesEditorConfigLineEnds) && (Mode & Mode.Many) == 0)
        {
            Flag flag = UsesEditorConfig ? Flags.OutEnc : Flags.Newline;
            problem = $"{flag.Name}=editorconfig needs --in-place, --out-dir or --check";
        }
        else if (Mode == Mode.InPlace && !AsksForChange)
        {
            problem = "--in-place has nothing to change; to make the files UTF-8, add --out-enc=utf-8";
        }
        else if (Value(Flags.Backup) is { } suffix && (suffix.Length == 0 || Path.GetFileName(suffix) != suffix))
        {
            problem = "--backup takes an ending for the file names, such as .bak";
        }
        else if (Value(Flags.Backup) is { } word && IsExistingFile(word))
        {
            problem = $"--backup takes an ending such as .bak, but {Messages.Quoted(word)} is a file";
        }
        else if (Value(Flags.OutDir) is "")
        {
            problem = "--out-dir takes a directory";
        }
        else if (Options.Language is { } language && !KnownNames.IsLanguage(language))
        {
            string tags = string.Join(' ', KnownNames.LanguageTags);
            problem = $"no statistics or spellings for the language {Messages.Quoted(language)}; there are {tags}";
        }

        if (problem is not null)
        {
            throw new UsageException(problem);
        }

        EnsureItCanBeWritten(Target);
    }

    private void EnsureItCanBeWritten(TextEncoding? target)
    {
        if (ChosenBom == true && target is { IsUnicode: false })
        {
            throw new UsageException($"--write-bom needs a Unicode encoding, and {target} is none");
        }

        if (Options.Replacement is { } text && target is not null && (Options with { To = target }).LacksReplacement)
        {
            throw new UsageException($"--replacement: {Messages.Quoted(text)} cannot be written in {target}");
        }
    }
}
