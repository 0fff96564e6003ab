"""A trigram model of words that backs off to bigrams. Detection/Statistics/LetterModel.cs reads it."""

import math
import string
from collections import defaultdict

from packing import blob, number

BOUNDARY, FOREIGN = 0, 1
DISCOUNT = 0.9

Weights = dict[str, float]


def cost(probability: float) -> int:
    """In eighths of a bit."""
    return max(0, min(255, round(-8 * math.log2(probability))))


def letter_shares(weights: Weights) -> Weights:
    letters: Weights = defaultdict(float)
    for word, weight in sorted(weights.items()):
        for letter in word:
            letters[letter] += weight
    total = sum(letters.values())
    return {letter: weight / total for letter, weight in letters.items()}


def smooth(counts: dict[int, float], lower: list[float], kept: float) -> list[float]:
    """Absolute discounting. Some weight always stays with the shorter context: real text is wider than ours."""
    total = sum(counts.values())
    if not total:
        return lower
    spare = sum(min(count, DISCOUNT) for count in counts.values()) / total
    own = [max(counts.get(symbol, 0) - DISCOUNT, 0) / total + spare * share for symbol, share in enumerate(lower)]
    return [(1 - kept) * high + kept * low for high, low in zip(own, lower)]


def hash_of(trigram: tuple[int, ...], bucket_bits: int) -> tuple[int, int]:
    """The bucket and the check byte of a trigram."""
    first, second, third = trigram
    mixed = ((first << 16 | second << 8 | third) * 0x9E3779B1) & 0xFFFFFFFF
    return mixed >> (32 - bucket_bits), (mixed >> 10) & 0xFF | 1


def letter_model(weights: Weights, same_letters: dict[str, str], bucket_bits: int = 12) -> bytes:
    shares = defaultdict(float, letter_shares(weights))
    letters = {letter for letter, share in shares.items() if share > 4e-5}
    alphabet = sorted(letters | set(string.ascii_lowercase) if "a" in letters else letters)
    symbols = {letter: index + 2 for index, letter in enumerate(alphabet)}
    size = len(symbols) + 2

    follow: dict[tuple[int, ...], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for word, weight in sorted(weights.items()):
        row = [BOUNDARY, BOUNDARY, *(symbols.get(letter, FOREIGN) for letter in word), BOUNDARY]
        for first, second, third in zip(row, row[1:], row[2:]):
            for context in ((), (second,), (first, second)):
                follow[context][third] += weight

    unigrams = smooth(follow[()], [1 / size] * size, kept=0)
    bigrams = [smooth(follow[(symbol,)], unigrams, kept=0.02) for symbol in range(size)]
    trigrams = {pair: smooth(counts, bigrams[pair[1]], kept=0.1) for pair, counts in follow.items() if len(pair) == 2}

    buckets: list[list[bytes]] = [[] for _ in range(1 << bucket_bits)]
    stored = defaultdict(list)
    commonest_first = sorted((-count, pair, third) for pair in trigrams for third, count in follow[pair].items())
    for _, pair, third in commonest_first:
        bucket, check = hash_of((*pair, third), bucket_bits)
        if len(buckets[bucket]) < 2:
            buckets[bucket].append(bytes([check, cost(trigrams[pair][third])]))
            stored[pair].append(third)

    def back_off(pair: tuple[int, int]) -> int:
        left = 1 - sum(trigrams[pair][third] for third in stored[pair])
        left_below = 1 - sum(bigrams[pair[1]][third] for third in stored[pair])
        return cost(min(1, max(left, 1e-9) / max(left_below, 1e-9)))

    symbols |= {letter: symbols[same] for letter, same in same_letters.items() if same in symbols}
    units = range(ord(min(symbols)), ord(max(symbols)) + 1)
    not_ascii = sum(weight for word, weight in weights.items() if not word.isascii()) / sum(weights.values())
    return (
        number(size)
        + number(bucket_bits)
        + number(cost(max(not_ascii, 1e-3)))
        + number(ord(max(alphabet, key=shares.__getitem__)))
        + number(units[0])
        + blob(bytes(symbols.get(chr(unit), BOUNDARY) for unit in units))
        + blob(bytes(cost(share) for row in bigrams for share in row))
        + blob(bytes(back_off((first, second)) for first in range(size) for second in range(size)))
        + blob(b"".join(b"".join(bucket).ljust(4, b"\0") for bucket in buckets))
    )
