"""The n-grams of one script's words, with a column for each language. Detection/Model/LetterModel.cs reads it."""

import struct
from collections import defaultdict
from functools import cache
from itertools import product
from string import ascii_lowercase

from model.characters import UNKNOWN_LETTER, Weights, cost, symbol_of
from packing import blob, number

BOUNDARY = " "
# The row of every letter that the table lacks.
UNSEEN = "\uffff"
# Before a letter, the row of that letter standing by itself.
ALONE = "\x01"
DISCOUNT = 0.9
# By the length of an n-gram, the share that always stays with the shorter one: real text is wider than ours.
KEPT = {1: 0.004, 2: 0.03, 3: 0.1}


def normalized(weights: Weights) -> Weights:
    total = max(1, sum(weights.values()))
    return {key: weight / total for key, weight in weights.items()}


class Language:
    """Interpolated n-grams with absolute discounting."""

    def __init__(self, words: Weights, order: int, alphabet_size: int) -> None:
        self.uniform = 1 / alphabet_size
        self.counts: Weights = defaultdict(float)
        for word, weight in sorted(words.items()):
            padded = BOUNDARY * (order - 1) + word + BOUNDARY
            for start in range(len(word) + 1):
                self.counts[padded[start:start + order]] += weight
        for gram, weight in list(self.counts.items()):
            for start in range(1, order):
                self.counts[gram[start:]] += weight
        self.totals: Weights = defaultdict(float)
        self.spare: Weights = defaultdict(float)
        for gram, weight in self.counts.items():
            self.totals[gram[:-1]] += weight
            self.spare[gram[:-1]] += min(weight, DISCOUNT)
        self.probability = cache(self.interpolate)
        high_letters = [gram for gram in self.counts if len(gram) == 1 and not gram.isascii()]
        self.named = normalized({letter: self.counts[letter]**0.5 for letter in high_letters})
        self.one_letter_words = normalized({letter: words.get(letter, 0)**2 for letter in high_letters})

    def probability_alone(self, letter: str) -> float:
        """A letter by itself is a word of the language, or any of its letters that is named and not used."""
        named = self.named.get(letter, 0) + 0.01 * self.uniform
        return 1 if letter == UNKNOWN_LETTER else (named + self.one_letter_words.get(letter, 0)) / 2

    def interpolate(self, gram: str) -> float:
        lower = self.probability(gram[1:]) if len(gram) > 1 else self.uniform
        if not (total := self.totals.get(gram[:-1])):
            return lower
        own = (max(self.counts.get(gram, 0) - DISCOUNT, 0) + self.spare[gram[:-1]] * lower) / total
        return own + KEPT[len(gram)] * (lower - own)

    def back_off(self, context: str, stored: list[str]) -> float:
        """What scales the shorter context's probabilities for the letters that have no row after this context."""
        left = 1 - sum(self.probability(context + letter) for letter in stored)
        left_below = 1 - sum(self.probability(context[1:] + letter) for letter in stored)
        return min(1, max(left, 1e-9) / max(left_below, 1e-9))


def commonest(languages: list[Language], most_rows: int, order: int) -> list[str]:
    """The n-grams that matter most to some language. Those that are not ASCII are the ones that tell encodings."""
    worth: Weights = defaultdict(float)
    for language in languages:
        for gram, weight in language.counts.items():
            share = weight / language.totals[""] * (1 if gram.isascii() else 4)
            worth[gram] = max(worth[gram], share)
    grams, rows = [], 0
    for gram in sorted(worth, key=lambda gram: (-worth[gram], len(gram), gram)):
        rows += 1 if len(gram) == order else 2
        if rows > most_rows:
            break
        grams.append(gram)
    return grams


def masked_grams() -> list[str]:
    letters = [BOUNDARY, UNKNOWN_LETTER, *ascii_lowercase]
    grams = ("".join(gram) for length in (1, 2, 3) for gram in product(letters, repeat=length))
    return [gram for gram in grams if UNKNOWN_LETTER in gram]


def hash_of(gram: str) -> int:
    key = 0
    for letter in gram:
        key = key << 16 | ord(letter)
    return key * 0x9E3779B97F4A7C15 % 2**64


def letter_table(languages: list[Language], masked: list[Language], order: int, most_rows: int) -> bytes:
    """
    A hash table of n-grams, then their rows of costs. An n-gram that can be a context has a second row, of back-offs.
    The masked languages give the rows of the n-grams that have UNKNOWN_LETTER.
    """
    grams = [*commonest(languages, most_rows, order), *(masked_grams() if masked else [])]
    followers = defaultdict(list)
    for gram in grams:
        followers[gram[:-1]].append(gram[-1])

    letters = [gram for gram in grams if len(gram) == 1 and symbol_of(gram) in ("accented word", "alphabet word")]
    grams += [ALONE + letter for letter in letters]

    slot_bits = (len(grams) * 3 // 2).bit_length()
    slots = [0] * (1 << slot_bits)
    rows = [bytes(cost(language.probability(UNSEEN)) for language in languages), bytes(len(languages))]
    for gram in grams:
        mixed = hash_of(gram)
        slot = mixed >> (64 - slot_bits)
        while slots[slot]:
            slot = (slot + 1) % len(slots)
        slots[slot] = (mixed >> 24 & 0xFFFF) << 16 | len(rows)
        columns = masked if UNKNOWN_LETTER in gram else languages
        if gram[0] == ALONE:
            rows.append(bytes(cost(language.probability_alone(gram[1])) for language in columns))
            continue
        rows.append(bytes(cost(language.probability(gram)) for language in columns))
        if len(gram) < order:
            stored = [letter for letter in followers[gram] if letter != UNKNOWN_LETTER]
            rows.append(bytes(cost(language.back_off(gram, stored)) for language in columns))

    # Rows are read by whole vectors, which may reach past the last one.
    padding = bytes(64)
    return (number(len(languages)) + number(order) + number(slot_bits)
            + blob(struct.pack(f"<{len(slots)}I", *slots)) + blob(b"".join(rows) + padding))
