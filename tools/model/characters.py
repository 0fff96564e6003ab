"""The classes of characters that the models count. Detection/Model/CharacterClass.cs reads their table."""

import math
import string
import struct
import unicodedata
from functools import cache

from packing import blob

# In the order of the enum Script. Each further script is numbered by its block, from "other" on.
SCRIPTS = ["none", "latin", "cyrillic", "greek", "hebrew", "arabic", "thai", "kana", "cjk", "other"]
# In the order of the enum LetterCase.
CASES = ["none", "lower", "upper"]
# Stands for any letter of a code page that is not known.
UNKNOWN_LETTER = "\ufdd0"
# Letters that the legacy encodings of their languages write as another one.
SAME_LETTER = {"İ": "i", "ș": "ş", "ț": "ţ", "ی": "ي", "ک": "ك"}
NOT_LETTERS = "ªºµˆˇƒ"
NOT_CHARACTERS = "\ufffd\uf8ff"

# A symbol is a sign, a kind of rare signs, or a whole word. The first ones are those of the enum Symbol.
ASCII_SYMBOLS = ["line", "space", "digit", "control", "ascii word"]
WORD_SYMBOLS = ["accented word", "alphabet word", "cjk word", "accented letter", "alphabet letter"]
KINDS = {"Sm": "math", "Sc": "currency", "So": "picture", "Sk": "accent", "Lm": "accent", "Pd": "dash", "Ps": "opening",
         "Pi": "opening", "Pe": "closing", "Pf": "closing", "Po": "mark", "Pc": "mark", "No": "number", "Nl": "number",
         "Nd": "other digit", "Zs": "blank", "Cf": "blank", "Lo": "number", "Ll": "currency"}
PAGES = "cp1250 cp1251 cp1252 cp1253 cp1255 cp1256 cp1257 cp874 cp437 cp850 koi8_r mac_roman iso8859_7 iso8859_8"
CJK_SIGNS = "\u3000、。，．・：；？！（）「」【】《》～／－＝※→←●○★☆◆◇□▲▼"

Weights = dict[str, float]


def cost(probability: float) -> int:
    """In eighths of a bit, to fit a byte."""
    return max(0, min(255, round(-8 * math.log2(probability))))


@cache
def script_of(char: str) -> str:
    code, category = ord(char), unicodedata.category(char)
    if char == UNKNOWN_LETTER:
        return "latin"
    if 0xFF66 <= code <= 0xFF9F:
        return "kana"
    is_full_width_digit = 0xFF10 <= code <= 0xFF19
    if (category[0] not in "LM" and not is_full_width_digit) or char in NOT_LETTERS or 0x2B0 <= code < 0x300:
        return "none"
    ranges = {
        "latin": [(0, 0x370), (0x1E00, 0x1F00), (0xFB00, 0xFB07)],
        "cyrillic": [(0x400, 0x530)],
        "greek": [(0x370, 0x400), (0x1F00, 0x2000)],
        "hebrew": [(0x590, 0x600)],
        "arabic": [(0x600, 0x700), (0xFB50, 0xFE00), (0xFE70, 0xFF00)],
        "thai": [(0xE00, 0xE80)],
        "cjk": [(0x2E80, 0xA000), (0xAC00, 0xD7A4), (0xF900, 0xFB00), (0xFF00, 0xFFEF)],
        "none": [(0x2000, 0x2C00), (0xFE00, 0xFE70), (0x10000, 0x110000)],
    }
    return next((name for name, spans in ranges.items() if any(low <= code < high for low, high in spans)), "other")


@cache
def folded(letter: str) -> str:
    """The form in which a letter is counted: small, and for Arabic without its position in the word."""
    if script_of(letter) == "arabic":
        letter = unicodedata.normalize("NFKC", letter).strip()[:1] or letter
    letter = SAME_LETTER.get(letter, letter).lower()[0]
    return SAME_LETTER.get(letter, letter)


def case_of(letter: str) -> str:
    """None for ß, which stands among capitals too."""
    has_two_cases = len(letter.upper()) == 1 and letter.upper() != letter.lower() and script_of(letter) != "cjk"
    return "none" if not has_two_cases else "upper" if letter.isupper() else "lower"


@cache
def kind_of(sign: str) -> str:
    category = unicodedata.category(sign)
    if sign.isascii():
        blanks = {"\n": "line", "\r": "line", "\t": "space"}
        return blanks.get(sign, {"N": "digit", "Z": "space", "C": "control"}.get(category[0], "punctuation"))
    if category == "Cs" or sign > "\uffff":
        return "emoji"
    if category in ("Cc", "Co", "Cn", "Zl", "Zp") or sign in NOT_CHARACTERS:
        return "no character"
    if "\u2500" <= sign < "\u25a1":
        return "box" if sign < "\u2580" else "block"
    return KINDS.get(category, "picture")


def common_signs() -> list[str]:
    chars = {char for page in PAGES.split() for char in bytes(range(0x80, 0x100)).decode(page, "ignore")}
    signs = {char for char in chars if script_of(char) == "none" and kind_of(char) != "no character"}
    return sorted(signs | set(CJK_SIGNS))


RARE_KINDS = [*sorted(set(KINDS.values())), "box", "block", "emoji", "no character"]
HIGH_SYMBOLS = [*WORD_SYMBOLS, *RARE_KINDS, *common_signs()]
SYMBOLS = [*ASCII_SYMBOLS, *WORD_SYMBOLS, *string.punctuation, *HIGH_SYMBOLS[len(WORD_SYMBOLS):]]
INDEX = {symbol: index for index, symbol in enumerate(SYMBOLS)}


@cache
def symbol_of(char: str) -> str:
    """For a letter, the symbol of a word that has it."""
    script = script_of(char)
    if script == "none":
        return char if char in INDEX else kind_of(char)
    if script == "latin":
        return "ascii word" if char.isascii() else "accented word"
    return "cjk word" if script == "cjk" else "alphabet word"


def class_table(rare_sign_shares: Weights) -> bytes:
    """Four bytes for each UTF-16 unit: its symbol, its script and case, and its folded letter or its sign's cost."""
    unseen_sign = 2**-15
    table = bytearray()
    for char in map(chr, range(0x10000)):
        script = SCRIPTS.index(script_of(char))
        if script_of(char) == "none":
            is_rare = symbol_of(char) in RARE_KINDS and not "\ud800" <= char < "\ue000"
            case, detail = 0, cost(rare_sign_shares.get(char, unseen_sign)) if is_rare else 0
        else:
            case, detail = CASES.index(case_of(char)), ord(folded(char))
        if script_of(char) == "other":
            script += (ord(char) >> 7) % (64 - script)
        table += struct.pack("<BBH", INDEX[symbol_of(char)], script << 2 | case, detail)
    return blob(bytes(table))
