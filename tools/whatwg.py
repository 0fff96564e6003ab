"""The mappings of the WHATWG Encoding Standard, built from its indexes.json."""

import json
from collections.abc import Callable
from pathlib import Path

Codes = dict[bytes, str]
Index = list[int | None]
ASCII = {bytes([byte]): chr(byte) for byte in range(0x80)}
OUR_NAMES = {"ibm866": "cp866", "x-mac-cyrillic": "mac-cyrillic"}
BIG5_PAIRS = {1133: "\xca\u0304", 1135: "\xca\u030c", 1164: "\xea\u0304", 1166: "\xea\u030c"}


def coded(index: Index, code_of: Callable[[int], bytes | None]) -> Codes:
    return {code: chr(point) for pointer, point in enumerate(index) if point and (code := code_of(pointer))}


def shift_jis(pointer: int) -> bytes:
    lead, trail = divmod(pointer, 188)
    return bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])


def square(prefix: bytes) -> Callable[[int], bytes | None]:
    return lambda pointer: prefix + bytes([0xA1 + pointer // 94, 0xA1 + pointer % 94]) if pointer < 94 * 94 else None


def big5(pointer: int) -> bytes:
    lead, trail = divmod(pointer, 157)
    return bytes([0x81 + lead, trail + (0x40 if trail < 0x3F else 0x62)])


def gbk(pointer: int) -> bytes:
    lead, trail = divmod(pointer, 190)
    return bytes([0x81 + lead, trail + (0x40 if trail < 0x3F else 0x41)])


def gb18030_ranges(ranges: list[list[int]]) -> Codes:
    codes = {}
    for (start, point), (end, _) in zip(ranges, ranges[1:]):
        for pointer in range(start, min(end, 39420)):
            first, second = divmod(pointer // 1260, 10)
            third, fourth = divmod(pointer % 1260, 10)
            code = bytes([0x81 + first, 0x30 + second, 0x81 + third, 0x30 + fourth])
            codes[code] = "\ue7c7" if pointer == 7457 else chr(point + pointer - start)
    return codes


def load(folder: Path) -> dict[str, Codes]:
    """Each encoding's codes, by our name for it, with the codes that are preferred for writing first."""
    indexes = json.loads((folder / "indexes.json").read_text())
    tables = {
        OUR_NAMES.get(name, name): ASCII | coded(index, lambda pointer: bytes([0x80 + pointer]))
        for name, index in indexes.items() if len(index) == 128
    }  # fmt: skip
    kana = {bytes([0xA1 + offset]): chr(0xFF61 + offset) for offset in range(63)}
    japanese = coded(indexes["jis0208"], shift_jis)
    preferred = {code: text for code, text in japanese.items() if code[0] not in b"\xed\xee"}
    private = {shift_jis(8836 + offset): chr(0xE000 + offset) for offset in range(1880)}
    chinese = ASCII | coded(indexes["gb18030"], gbk)
    hong_kong = ASCII | coded(indexes["big5"], big5) | {big5(pointer): text for pointer, text in BIG5_PAIRS.items()}
    korean = ASCII | coded(indexes["euc-kr"], lambda pointer: bytes([0x81 + pointer // 190, 0x41 + pointer % 190]))
    return tables | {
        "iso-8859-8-i": tables["iso-8859-8"],
        "cp932": ASCII | {b"\x80": "\x80"} | kana | preferred | japanese | private,
        "euc-jp": ASCII | {b"\x8e" + code: text for code, text in kana.items()}
        | coded(indexes["jis0208"], square(b"")) | coded(indexes["jis0212"], square(b"\x8f")),
        "gb18030": chinese | {b"\x80": "\u20ac"} | gb18030_ranges(indexes["gb18030-ranges"]),
        "gbk": {b"\x80": "\u20ac"} | chinese,
        "gb2312": {b"\x80": "\u20ac"} | chinese,
        "big5": hong_kong,
        "big5-hkscs": hong_kong,
        "cp949": korean,
        "euc-kr": korean,
    }  # fmt: skip
