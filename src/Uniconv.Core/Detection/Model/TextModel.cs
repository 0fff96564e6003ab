using System.Runtime.CompilerServices;

namespace Uniconv.Detection.Model;

/// <summary>The counted tables, together with the weights that join them.</summary>
internal sealed class TextModel
{
    private readonly Costs _languagePrior = Limits.LanguageRarities();
    private readonly Costs _loanSources;
    private readonly Costs _loanRarity;
    private readonly Costs _foreignAsciiRarity;
    private readonly Costs _ownRarity;
    private readonly Costs _ownAsciiRarity;
    private readonly Costs _asciiWord = Languages.AsciiWord;
    private readonly Costs _accentedWord = Languages.AccentedWord;

    public TextModel(Weights weights)
    {
        Weights = weights;
        _ownRarity = new(Costs.Not(weights.Loan));
        _ownRarity[Languages.English] = Costs.Impossible;
        _ownAsciiRarity = new(Costs.Not(weights.ForeignAsciiWord));
        _ownAsciiRarity[Languages.English] = Costs.Impossible;

        // A loan comes from the pool of names, or from a language as often as that is common.
        _loanSources = _languagePrior;
        _loanSources[Languages.English] = Costs.Impossible;
        _loanSources[Languages.Undetermined] = Costs.Impossible;
        _loanSources.Add(Costs.Not(weights.LoanFromNames) - _loanSources.Total(default));
        _loanSources[Languages.Undetermined] = weights.LoanFromNames;

        // English has only loans outside ASCII, and the languages of other scripts have only loans inside it.
        _loanRarity = new(weights.Loan);
        _loanRarity[Languages.English] = 0;
        _foreignAsciiRarity[1..LetterModel.Of(Script.Latin).LanguageCount].Fill(weights.ForeignAsciiWord);
    }

    public static TextModel Fitted => field ??= new(new Weights());

    public Weights Weights { get; }

    public LayoutModel Layout { get; } = new();

    public KnownCosts Known { get; } = new();

    /// <summary>The cost of each language before anything is known of a text.</summary>
    public ref readonly Costs LanguagePrior => ref _languagePrior;

    /// <summary>The cost of a line, in whichever language.</summary>
    [SkipLocalsInit]
    public static float BitsOf(ReadOnlySpan<char> line)
    {
        new TextScorer(Fitted).Score(line, Context.WholeLine, out Costs costs);
        return costs.Total(Fitted.LanguagePrior);
    }

    /// <summary>Adds the cost of a word's letters. It is one of the language's own words, or a loan.</summary>
    [SkipLocalsInit]
    public void AddWord(ReadOnlySpan<char> word, Script script, Symbol symbol, bool isWhole, ref Costs costs)
    {
        Costs own;
        if (symbol is Symbol.AccentedLetter or Symbol.AlphabetLetter)
        {
            LetterModel.Of(script).ScoreAlone(word[0], out own);
        }
        else
        {
            LetterModel.Of(script).Score(word, isWhole, out own);
        }

        // The symbol has said whether the word is ASCII, so that is taken out of the cost of its letters.
        if (symbol == Symbol.AsciiWord)
        {
            own.Add(_asciiWord, weight: -1);
            float foreignBits = 1 + Costs.Either(own[Languages.English], own[Languages.Undetermined]);
            costs.AddEither(own, _ownAsciiRarity, foreignBits, _foreignAsciiRarity);
            return;
        }

        if (symbol == Symbol.AccentedWord)
        {
            own.Add(_accentedWord, weight: -1);
        }

        costs.AddEither(own, _ownRarity, own.Total(_loanSources), _loanRarity);
    }
}
