using Uniconv.Cli.Arguments;

namespace Uniconv.Cli.Modes;

/// <summary>What the command line says about input that is mixed, or whose reading is contradicted.</summary>
internal static class Doubts
{
    public static ConversionOptions ApplyTo(ConversionOptions options, Settings settings) => options with
    {
        OnDoubt = settings.Has(Flags.Strict) ? DoubtPolicy.RefuseUnlessNamed : DoubtPolicy.GoOn,
        IsOnInvalidChosen = settings.ChosenOnInvalid is not null,
        PassesOverContradicted = settings.Mode == Mode.Detect || (settings.AcceptsGuesses && !settings.Has(Flags.Force)),
    };
}
