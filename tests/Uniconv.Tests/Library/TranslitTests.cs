using System.Globalization;
using System.Text;
using Uniconv.Transforms;

namespace Uniconv.Tests.Library;

public class TranslitTests
{
    [Theory]
    [InlineData("ascii", "a ≠ b ≮ c ≰ d ≢ e =\u0338 +\u0338", "a != b !< c !<= d !== e != !+")]
    [InlineData("ascii", "a → b ↛ c ⇸ d ⇎ e", "a -> b !-> c !-> d !<=> e")]
    [InlineData("cp932", "∉≠", "!∈≠")]
    [InlineData("ascii", "3½ ½ ¾4 ⅓⅔ ൳ ⅟₇ 3¹⁄₂", "3 1/2 1/2 3/4 4 1/3 2/3 1/4 1/7 3 1/2")]
    [InlineData("latin1", "3½ 3⅓", "3½ 3 1/3")]
    [InlineData("ascii", "10⁶ 10⁻³ m² 101₂ H₂O", "10^6 10^-3 m2 101_2 H2O")]
    [InlineData("latin1", "2¹⁰ 10²", "2^10 10²")]
    [InlineData("ascii", "5μm μα", "5um ma")]
    [InlineData("latin1", "5μm", "5µm")]
    public void KeepsTheMeaning(string target, string text, string expected) =>
        Spell(text, target).Should().Be(expected);

    [Theory]
    [InlineData("windows-1250", "Știință", "Ştiinţă")]
    [InlineData("iso-8859-16", "Ştiinţă", "Știință")]
    [InlineData("windows-1256", "فیلم", "فيلم")]
    [InlineData("iso-8859-6", "کتاب ﻻ", "كتاب لا")]
    [InlineData("iso-8859-8", "שָׁלוֹם", "שלום")]
    [InlineData("iso-2022-jp", "ﾃﾞｰﾀ ﾊﾟﾝ ｱﾞ｡", "データ パン ア゛。")]
    [InlineData("jis_x0201", "データ", "ﾃﾞｰﾀ")]
    [InlineData("ascii", "ﾃﾞ", "de")]
    [InlineData("cp932", "¥5 ㌔㍿", "￥5 ㌔株式会社")]
    [InlineData("iso-8859-7", "ἄνθρωπος τὸ", "άνθρωπος τό")]
    [InlineData("koi8-r", "Қазақ ґ ѝ", "Казак г и")]
    [InlineData("latin1", "Việt ǖ", "Viêt ü")]
    public void StaysInTheScript(string target, string text, string expected) =>
        Spell(text, target).Should().Be(expected);

    [Theory]
    [InlineData("de", "Grüße Köln Übel MÜLLER MENÜ U\u0308BEL", "Gruesse Koeln Uebel MUELLER MENUE UEBEL")]
    [InlineData("da-DK", "Århus Ærø", "Aarhus Aeroe")]
    [InlineData("sv_SE", "Malmö på", "Malmoe paa")]
    [InlineData("tr", "Gül", "Gul")]
    [InlineData(null, "Köln", "Koln")]
    public void FollowsTheLanguage(string? language, string text, string expected) =>
        Spell(text, "ascii", language).Should().Be(expected);

    [Theory]
    [InlineData("ascii", "CŒUR Œuvre ÆBLE ÞÓR ŒU L'ŒUVRE", "COEUR Oeuvre AEBLE THOR OEU L'OEUVRE")]
    [InlineData("ascii", "ЖУКОВ Жуков МУЖ Ж. СІМ'Я МУ\u0301Ж ΨΥΧΗ", "ZHUKOV Zhukov MUZH Zh. SIM'YA MUZH PSYCHI")]
    [InlineData("koi8-r", "ЉУБА Љуба", "ЛЬУБА Льуба")]
    public void AWordInCapitalsStaysInCapitals(string target, string text, string expected) =>
        Spell(text, target).Should().Be(expected);

    [Theory]
    [InlineData("uk", "Єнакієве Їжакевич Йосипівка Юрій Яготин", "Yenakiieve Yizhakevych Yosypivka Yurii Yahotyn")]
    [InlineData("uk-UA", "Згорани Ґалаґан Щербухи Львів Анна-Ярина", "Zghorany Galagan Shcherbukhy Lviv Anna-Yaryna")]
    [InlineData("uk", "Знам'янка Мар’їне Коропʼє 'Ялта' В'ЯЧЕСЛАВ", "Znamianka Marine Koropie 'Yalta' VIACHESLAV")]
    [InlineData("uk", "Киі\u0308в И\u0306осип ЩУКА сім'я\u0301", "Kyiv Yosyp SHCHUKA simia")]
    [InlineData("be", "Вераб'ёвічы Сафіеўка Улукаўе Дзедаў Курган", "Vierabjovichy Safijewka Ulukawje Dziedaw Kurgan")]
    [InlineData("bg", "Търново Щип София Сияна България български", "Tarnovo Shtip Sofia Siyana Bulgaria balgarski")]
    [InlineData("bg", "Маи\u0306я БЪЛГАРИЯ", "Mayya BULGARIA")]
    [InlineData("mk", "Ѓорче Ќосе Џепчиште Љубљана", "Gjorche Kjose Djepchishte Ljubljana")]
    [InlineData("mn", "Хөвсгөл Сүхбаатар Жаргал", "Khovsgol Sukhbaatar Jargal")]
    [InlineData("ru", "Юрий Щёголев Подъячев Ольга", "Iurii Shchegolev Podieiachev Olga")]
    [InlineData("sr", "Ђорђе Чачак ЊЕГОШ Џеп", "Djordje Cacak NJEGOS Dzep")]
    public void CyrillicFollowsTheCountrysRomanization(string language, string text, string expected) =>
        Spell(text, "ascii", language).Should().Be(expected);

    [Theory]
    [InlineData("windows-1250", "sr", "Ђорђе ЏЕП Чачак", "Đorđe DŽEP Čačak")]
    [InlineData("latin1", "mn", "Өвөрхангай", "Övörkhangai")]
    [InlineData("koi8-r", "uk", "Київ сім'я", "Киив сим'я")]
    public void ARomanizationUsesWhatTheTargetHas(string target, string language, string text, string expected) =>
        Spell(text, target, language).Should().Be(expected);

    [Fact]
    public void ALanguageChangesNothingThatTheTargetHas() =>
        Spell("ÜBEL u\u0308", "latin1", "de").Should().Be("ÜBEL ü");

    [Fact]
    public void EveryStruckSignIsNegatedAndEveryFractionKeepsItsValue()
    {
        int signs = 0;
        int fractions = 0;
        var decomposing = new NormalizeTransform(NormalizationForm.FormD);
        foreach (string text in Enumerable.Range(0x80, 0x20000).Where(Rune.IsValid).Select(char.ConvertFromUtf32))
        {
            double value = CharUnicodeInfo.GetNumericValue(text, 0);
            if (value % 1 != 0)
            {
                double[] parts = [.. Spell("7" + text, "ascii").Split(' ', '/').Select(double.Parse)];
                parts.Should().HaveCount(3).And.StartWith(7);
                (parts[1] / parts[2]).Should().BeApproximately(value, 1e-6);
                fractions++;
            }
            else if (char.IsSymbol(text, 0) && new Transforming(decomposing).Apply(Bytes(text)).EndsWith('\u0338'))
            {
                Spell(text, "ascii").Should().MatchRegex("^![ -~]+$");
                signs++;
            }
        }

        signs.Should().BeGreaterThan(40);
        fractions.Should().BeGreaterThan(100);
    }

    [Theory]
    [InlineData("ascii", null)]
    [InlineData("ascii", "de")]
    [InlineData("latin1", null)]
    [InlineData("iso-2022-jp-3", "sv")]
    public void DoesNotDependOnTheSplit(string target, string? language)
    {
        string[] pieces = "3 ½ ⅓ ¹ ⁰ ₂ ⁄ μ m M Ü U \u0308 ü = \u0338 ﾃ ﾞ か \u309A \n ж".Split(' ');
        var random = new Random(12);
        var transform = new TranslitTransform(Enc(target).Codec, language);
        for (int round = 0; round < 400; round++)
        {
            new Transforming(transform).AtEverySplit(string.Concat(random.GetItems(pieces, 10)));
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("uk")]
    [InlineData("be")]
    [InlineData("bg")]
    public void AWordDoesNotDependOnTheSplit(string? language)
    {
        string[] pieces = "Ж я Я и з г бъ лгария ' ’ ʼ A a Œ \u0306 \u0483 日 - \n".Split(' ');
        var random = new Random(13);
        var transform = new TranslitTransform(Enc("ascii").Codec, language);
        for (int round = 0; round < 1000; round++)
        {
            new Transforming(transform).AtEverySplit(string.Concat(random.GetItems(pieces, 7)));
        }
    }

    private static string Spell(string text, string target, string? language = null) =>
        new Transforming(new TranslitTransform(Enc(target).Codec, language)).Apply(Encoding.UTF8.GetBytes(text));
}
