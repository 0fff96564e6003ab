namespace Uniconv.Cli.Arguments;

/// <summary>Every option of both commands.</summary>
internal static class Flags
{
    private const string Enc = Flag.EncodingValue;

    public static readonly Flag InEnc = new(
        Mode.Reading | Mode.Names, "--enc --in-enc", Enc,
        "The input's encoding; also 'locale', or 'auto' to accept guesses.")
    { Hidden = "--in_enc" };
    public static readonly Flag DetectBom = new(
        Mode.Reading, "--detect-bom", null, "Let a byte order mark override --in-enc.");
    public static readonly Flag FallbackEnc = new(
        Mode.Reading | Mode.Planning, "--fallback-enc", Enc + ",...",
        "For input that is not Unicode, use the one of these that fits best.");
    public static readonly Flag Language = new(
        Mode.Any, "--language", "LANG", "The text's language, such as 'hr', for guesses and for translit.");

    public static readonly Flag OutEnc = new(
        (Mode.Writing & ~Mode.Iconv) | Mode.Names, "--out-enc", Enc,
        "The output's encoding; 'same' keeps the input's. The default for a single output is the locale's.")
    { Hidden = "--out_enc" };
    public static readonly Flag WriteBom = new(
        Mode.Writing, "--write-bom", null, "Start the output with a byte order mark.");
    public static readonly Flag NoWriteBom = new(Mode.Writing, "--no-write-bom", null, "Write no byte order mark.");

    public static readonly Flag OnInvalid = new(
        Mode.Writing, "--on-invalid", "replace|skip|escape|fail",
        "What to do with invalid input. Without it: replace, warn and exit 1.");
    public static readonly Flag OnUnmappable = new(
        Mode.Writing | Mode.Names, "--on-unmappable", "replace|skip|escape|java|html|translit|fail",
        "What to do with a character that the output's encoding lacks.");
    public static readonly Flag Replacement = new(
        Mode.Writing | Mode.Names, "--replacement", "TEXT", "Write TEXT instead of '?' for such a character.");
    public static readonly Flag MaxPlaces = new(
        Mode.Writing, "--max-places", "N", "Show up to N problems per file, or 'all'; the default is ten.");
    public static readonly Flag Strict = new(
        Mode.Writing | Mode.Detect, "--strict", null,
        "Refuse any loss and any guess; uniconv --detect exits 1 on doubt.");

    public static readonly Flag Newline = new(
        Mode.Writing, "--newline", "lf|crlf|cr|nel|editorconfig",
        "Rewrite line ends; 'editorconfig' is only for uniconv's modes for many files.");
    public static readonly Flag KeepLoneCr = new(
        Mode.Writing, "--keep-lone-cr", null, "With --newline, leave a CR that no LF follows.");
    public static readonly Flag Strip = new(
        Mode.Writing, "--strip", "controls|bidi|invisible|replacement",
        "Remove these kinds of character (comma-separated).");
    public static readonly Flag Unescape = new(
        Mode.Writing, "--unescape", "unicode|html|percent",
        "Turn these kinds of escape into characters (comma-separated).");
    public static readonly Flag Normalize = new(
        Mode.Writing | Mode.Names, "--normalize", "nfc|nfd|nfkc|nfkd", "Apply Unicode normalization.");
    public static readonly Flag Repair = new(
        Mode.Writing | Mode.Planning, "--repair", null,
        "Repair text that was misread and saved again, or that mixes encodings.");
    public static readonly Flag MisreadAs = new(Mode.Writing | Mode.Names, "--misread-as", Enc,
        "Repair text that is known to have been read as this encoding.");
    public static readonly Flag UpdateDeclaration = new(
        Mode.Writing, "--update-declaration", null, "Make a charset declaration name the output's encoding.");

    public static readonly Flag View = new(
        Mode.Cat, "--view", null, "For less, git and rg: show the best reading, pass binary data, and never warn.");
    public static readonly Flag Explain = new(
        Mode.Explain, "--explain", null, "Say what a file is and why, what is odd in it, and how to mend it.");

    public static readonly Flag InPlace = new(Mode.InPlace, "--in-place", null, "Rewrite the files. Implies --strict.");
    public static readonly Flag OutDir = new(Mode.OutDir, "--out-dir", "DIR", "Write converted copies under DIR.");
    public static readonly Flag Check = new(
        Mode.Check, "--check", null, "Exit 1 if a file would need converting; by default to UTF-8.");
    public static readonly Flag Detect = new(Mode.Detect, "--detect", null, "Say which encoding each file is in.");
    public static readonly Flag Brief = new(Mode.Detect, "--brief", null, "With --detect, print only the name.");
    public static readonly Flag Recursive = new(
        Mode.Many | Mode.Planning, "-r --recursive", null,
        "Process directories recursively.")
    { Hidden = "-R" };
    public static readonly Flag Include = new(
        Mode.Many | Mode.Planning, "--include", "GLOB", "Process only files that match; may be repeated.");
    public static readonly Flag Exclude = new(
        Mode.Many | Mode.Planning, "--exclude", "GLOB", "Skip files and directories that match; may be repeated.");
    public static readonly Flag Git = new(
        Mode.Many | Mode.Planning, "--git", null,
        "Skip files that git ignores, or that .gitattributes says are not text.");
    public static readonly Flag DryRun = new(
        Mode.InPlace | Mode.OutDir | Mode.Planned, "--dry-run", null, "Say what would change, and write nothing.");
    public static readonly Flag Backup = new(
        Mode.InPlace | Mode.Migrate | Mode.Apply, "--backup", "SUFFIX",
        "Keep a backup of each changed file, with SUFFIX added to its name.");
    public static readonly Flag KeepDate = new(
        Mode.InPlace | Mode.OutDir | Mode.Migrate | Mode.Apply, "--keep-date", null,
        "Keep each file's modification time.");
    public static readonly Flag Force = new(
        Mode.InPlace | Mode.OutDir | Mode.Check | Mode.Convert, "--force", null,
        "Obey --in-enc or a fallback even against the evidence; keep no old OUTPUT.");

    public static readonly Flag Migrate = new(
        Mode.Migrate, "--migrate", null, "Make all text files under each PATH UTF-8, and leave those in doubt.");
    public static readonly Flag Names = new(
        Mode.Names, "--names", null, "Mend the names of files and folders; with --check, only list them.");
    public static readonly Flag Plan = new(
        Mode.Planning, "--plan", null, "Print the plan instead, to review and edit; write no file.");
    public static readonly Flag Apply = new(
        Mode.Apply, "--apply", "PLAN", "Carry out a plan; - is standard input. It is safe to repeat.");

    public static readonly Flag FromCode = new(Mode.Iconv, "-f --from-code", Enc, "The inputs' encoding.");
    public static readonly Flag ToCode = new(
        Mode.Iconv, "-t --to-code", Enc, "The output's encoding; //TRANSLIT or //IGNORE may follow.");
    public static readonly Flag Omit = new(Mode.Iconv, "-c", null, "Leave out what cannot be converted.");
    public static readonly Flag ByteSubst = new(
        Mode.Iconv, "--byte-subst", "FORMAT", "Write each invalid byte in a printf format, such as '<0x%02x>'.");
    public static readonly Flag UnicodeSubst = new(
        Mode.Iconv, "--unicode-subst", "FORMAT", "The same for a character that the output lacks: '<U+%04X>'.");
    public static readonly Flag Output = new(Mode.Iconv, "-o --output", "FILE", "Write to FILE.");
    public static readonly Flag Silent = new(Mode.Iconv, "-s --silent", null, "Print no warnings.");
    public static readonly Flag ListNames = new(Mode.Iconv, "-l", null, "List the encodings' names.");

    public static readonly Flag List = new(
        Mode.Any, "--list", null, "List the encodings, or those for a WORD or language.");
    public static readonly Flag Json = new(
        Mode.Reading | Mode.Planned, "--json", null, "Print a list or report as JSON, one object a line.");
    public static readonly Flag Jobs = new(Mode.Any, "--jobs", "N", "Use at most N threads.") { Hidden = "-j" };
    public static readonly Flag Quiet = new(Mode.Any, "-q --quiet", null, "Print no warnings; the status is the same.");
    public static readonly Flag Verbose = new(
        Mode.Any, "-v --verbose", null, "Say which encodings were used, and why.");
    public static readonly Flag Generate = new(
        Mode.Any, "--generate", "man|bash|zsh|fish|powershell", "Print the man page or a completion script.");
    public static readonly Flag Version = new(Mode.Any, "--version", null, "Print the version.") { Hidden = "-V" };
    public static readonly Flag Help = new(Mode.Any, "-h --help", null, "Print this help.") { Hidden = "-? --usage" };

    public static readonly (string Title, Flag[] Flags)[] Groups =
    [
        ("Reading", [InEnc, DetectBom, FallbackEnc, Language]),
        ("Looking", [View, Explain]),
        ("Writing", [OutEnc, WriteBom, NoWriteBom]),
        ("Loss", [OnInvalid, OnUnmappable, Replacement, Strict, MaxPlaces]),
        ("Changing the text", [Newline, KeepLoneCr, Strip, Unescape, Normalize, Repair, MisreadAs, UpdateDeclaration]),
        ("Migrating a tree", [Migrate, Names, Plan, Apply]),
        ("Many files", [InPlace, OutDir, Check, Detect, Brief]),
        ("Choosing files", [Recursive, Include, Exclude, Git]),
        ("Writing many files", [DryRun, Backup, KeepDate, Force]),
        ("As iconv", [FromCode, ToCode, Omit, ByteSubst, UnicodeSubst, Output, Silent, ListNames]),
        ("General", [List, Json, Jobs, Quiet, Verbose, Generate, Version, Help]),
    ];

    public static List<Flag> Of(Tool tool)
    {
        List<Flag> flags = [];
        foreach ((_, Flag[] group) in Groups)
        {
            flags.AddRange(Array.FindAll(group, flag => (flag.Modes & tool.Modes) != 0));
        }

        return flags;
    }
}
