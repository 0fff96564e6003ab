"""What glibc's iconv and Python's codecs make of bytes and text. Shared by the generator and the comparison."""

import codecs
import ctypes
import errno
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

Codes = dict[bytes, str]


class Incomplete:
    """The result of bytes that only begin a code."""


INCOMPLETE = Incomplete()
Decoder = Callable[[bytes], str | Incomplete | None]
Encoder = Callable[[str], bytes | None]

libc = ctypes.CDLL(None, use_errno=True)
libc.iconv_open.restype = ctypes.c_void_p
libc.iconv.restype = ctypes.c_ssize_t
libc.iconv.argtypes = [ctypes.c_void_p] * 5


class Iconv:
    """One conversion of glibc; a call gives bytes, None for bad input, or INCOMPLETE."""

    def __init__(self, source: str, target: str) -> None:
        self.handle = libc.iconv_open(target.encode(), source.encode())
        if self.handle == ctypes.c_void_p(-1).value:
            raise LookupError(f"iconv cannot convert {source} to {target}")
        self.buffer = ctypes.create_string_buffer(256)

    def __call__(self, data: bytes) -> bytes | Incomplete | None:
        source, left = ctypes.c_char_p(data), ctypes.c_size_t(len(data))
        target, room = ctypes.c_void_p(ctypes.addressof(self.buffer)), ctypes.c_size_t(256)
        output = ctypes.byref(target), ctypes.byref(room)
        failed = libc.iconv(self.handle, ctypes.byref(source), ctypes.byref(left), *output) < 0
        cause = ctypes.get_errno()
        libc.iconv(self.handle, None, None, *output)
        if failed:
            return INCOMPLETE if cause == errno.EINVAL and left.value == len(data) else None
        return self.buffer.raw[: 256 - room.value]


def glibc_decoder(name: str) -> Decoder:
    convert = Iconv(name, "UTF-8")
    return lambda data: text.decode() if isinstance(text := convert(data), bytes) else text


def glibc_encoder(name: str) -> Encoder:
    convert = Iconv("UTF-8", name)
    return lambda text: code if isinstance(code := convert(text.encode()), bytes) and code else None


def python_decoder(name: str) -> Decoder:
    decode = codecs.lookup(name).decode

    def decoder(data: bytes) -> str | Incomplete | None:
        try:
            return decode(data)[0]
        except UnicodeDecodeError as error:
            return INCOMPLETE if "incomplete" in error.reason and error.start == 0 else None

    return decoder


def python_encoder(name: str) -> Encoder:
    return lambda text: text.encode(name, "ignore") or None


def all_codes(decode: Decoder, prefix: bytes = b"", longest: int = 4) -> Codes:
    """Every code of a stateless encoding. Codes past two bytes are EUC's, whose bytes are all A1-FE."""
    found: Codes = {}
    for byte in range(256) if len(prefix) < 2 else range(0xA1, 0xFF):
        code = prefix + bytes([byte])
        text = decode(code)
        if isinstance(text, Incomplete):
            if len(code) < longest and (not prefix or (code[0] in b"\x8e\x8f" and byte >= 0xA1)):
                found |= all_codes(decode, code, longest)
        elif text:
            found[code] = text
    return found


def glibc_charsets() -> dict[str, list[str]]:
    """Each loadable character set of glibc, with its aliases."""
    folder = next(Path("/usr/lib").glob("*/gconv/gconv-modules")).parent
    aliases, modules = defaultdict(list), set()
    for path in [folder / "gconv-modules", *sorted(folder.glob("gconv-modules.d/*.conf"))]:
        for line in path.read_text().upper().splitlines():
            match line.split():
                case ["ALIAS", alias, module, *_]:
                    aliases[module.rstrip("/")].append(alias.rstrip("/"))
                case ["MODULE", module, "INTERNAL", *_]:
                    modules.add(module.rstrip("/"))
    return {module: aliases[module] for module in sorted(modules)}
