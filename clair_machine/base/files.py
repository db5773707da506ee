"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TextIO, cast

from clair_machine.base.errors import ClairError, Origin, Source, printable
from clair_machine.base.limits import Limits, current_limits, over_limit

STANDARD_STREAM = "-"
DEFAULT_NAME = "term"
"""The name of a program that is in no file."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_UNDECODED = re.compile("[\ud800-\udfff]")
_END_OF_FILE_MARK = "\x1a"  # DOS tools append it
_RESAVE = "save the file as UTF-8"


def from_system(text: str) -> str:
    """An argument or a file name as UTF-8, even where the locale told Python that it was ASCII."""
    return os.fsencode(text).decode("utf-8", "surrogateescape") if _UNDECODED.search(text) else text


def name_of(path: str | Path) -> str:
    """What messages call the file."""
    return "<stdin>" if path == STANDARD_STREAM else printable(from_system(str(path)))


def name_for(path: str | Path) -> str:
    """The name of the program in a file: the file's stem."""
    return DEFAULT_NAME if path == STANDARD_STREAM else from_system(Path(path).stem).encode(errors="replace").decode()


def file_at(path: str | None) -> Path | None:
    """The path of a file, or None for standard input."""
    return None if path is None or path == STANDARD_STREAM else Path(path)


def is_one_of(path: str | Path, files: Iterable[str | Path]) -> bool:
    """Whether `path` is a file that is among `files`, under whatever name."""
    return Path(path).is_file() and any(Path(file).is_file() and Path(file).samefile(path) for file in files)


def source_from(text: str, name: str = "<input>", first_line: int = 1) -> Source:
    """`text` with no byte-order mark and with LF line endings. Bytes that were not decoded are refused."""
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE_MARK)
    if "\r" in text:
        text = re.sub("\r*\n|\r", "\n", text)
    if not text.isascii() and (undecoded := _UNDECODED.search(text)):
        shown = Source(_UNDECODED.sub("\ufffd", text), name, first_line)
        message = "this is not UTF-8 or UTF-16 text; it may be in a legacy code page such as Windows-1252"
        raise ClairError(message, Origin(shown, undecoded.start()), _RESAVE)
    return Source(text, name, first_line)


def read_source(path: str | Path, limits_for: Callable[[Source], Limits] | None = None) -> Source:
    """A whole file, or standard input for `-`.

    JSON may pass the limit on source text. For any other text that does, `limits_for` its beginning may allow more.
    """
    with opened(path) as stream:
        text = stream.read(current_limits().source + 2)
        if len(text) > current_limits().source + 1 and not text.lstrip("\ufeff").lstrip().startswith("{"):
            limits = limits_for(Source(text, name_of(path))) if limits_for else current_limits()
            with limits:
                text += stream.read(limits.source + 2 - len(text))
                if len(text) > limits.source + 1:
                    raise over_limit("source", name_of(path))
        return source_from(text + stream.read(), name_of(path))


def read_lines(path: str | Path) -> Iterator[Source]:
    """The lines of a file that are not blank, one at a time. Only CR and LF end a line."""
    name = name_of(path)
    with opened(path) as stream:
        for number, line in enumerate(stream, 1):
            source = source_from(line.rstrip("\n"), name, number)
            if source.text and not source.text.isspace():
                yield source


@contextmanager
def opened(path: str | Path) -> Iterator[TextIO]:
    try:
        if path == STANDARD_STREAM and sys.stdin is None:
            raise ClairError("standard input is closed")
        with nullcontext(sys.stdin.buffer) if path == STANDARD_STREAM else Path(path).open("rb") as binary:
            buffered = binary if hasattr(binary, "peek") else io.BufferedReader(cast("io.RawIOBase", binary))
            encoding = _encoding(buffered.peek(256)[:256], path)
            errors = "surrogateescape" if encoding == "utf-8" else "surrogatepass"
            stream = io.TextIOWrapper(buffered, encoding, errors)
            try:
                yield stream
            finally:
                if not stream.closed:
                    stream.detach()  # standard input is not ours to close
    except BrokenPipeError:  # of the output, which the reader writes as it goes
        raise
    except OSError as error:
        raise ClairError(f"cannot read {name_of(path)}: {(error.strerror or str(error)).lower()}") from None
    except UnicodeDecodeError as error:
        raise ClairError(
            f"{name_of(path)} is not valid {error.encoding.upper()}: {error.reason}", hint=_RESAVE
        ) from None


def _encoding(head: bytes, path: str | Path) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if 0 not in head:
        return "utf-8"
    # UTF-16 with no mark: the high byte of every ASCII character is zero.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) >= len(head) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    raise ClairError(f"{name_of(path)} is not a text file: it holds NUL bytes", hint=_RESAVE)


@contextmanager
def writing(path: str | Path) -> Iterator[TextIO]:
    """A UTF-8 file that replaces `path` only if the block ends well; standard output for `-`."""
    if path == STANDARD_STREAM:
        yield sys.stdout
        return
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe cannot be replaced
            with Path(path).open("w", encoding="utf-8", newline="\n") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".clair-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("x", encoding="utf-8", newline="\n") as stream:
                yield stream
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ClairError(f"cannot write {name_of(path)}: {(error.strerror or str(error)).lower()}") from None
