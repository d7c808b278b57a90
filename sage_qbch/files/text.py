"""The text of a file of codes, which may be gzipped."""

from __future__ import annotations

import gzip
import re
import zlib
from pathlib import Path

from ..support.disk import write_bytes
from ..support.text import decode_text

_LARGEST_FILE = 2**30
_GZIP_SIGNATURE = b"\x1f\x8b"
_DECORATION = re.compile(r"^```.*|\x1b\[[0-9;]*m", re.MULTILINE)  # Markdown's fences, and colours
_UNSEEN = str.maketrans("\N{NO-BREAK SPACE}\N{MINUS SIGN}", " -", "\ufeff\u200b\x1a")


def format_suffix(path: Path) -> str:
    """Return the suffix that may name the format, such as ``.alist`` for ``H.alist.gz``."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def read_text(path: Path) -> str:
    """Return the text without what editors, terminals and web pages add."""
    _check_size(path, path.stat().st_size)
    with path.open("rb") as file:
        is_gzipped = file.peek(2).startswith(_GZIP_SIGNATURE)
        try:
            data = (gzip.GzipFile(fileobj=file) if is_gzipped else file).read(_LARGEST_FILE + 1)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise ValueError(f"{path.name} is a damaged gzip file: {error}") from None
    _check_size(path, len(data))
    text = decode_text(data).translate(_UNSEEN).rstrip("\0")
    if "\0" in text:
        raise ValueError(f"{path.name} is not text. Unpack it if it is an archive, and use load for a saved object")
    return _DECORATION.sub("", re.sub(r"\r\n?", "\n", text))


def write_lines(path: Path, lines: list[str]) -> None:
    data = "\n".join([*lines, ""]).encode()
    _check_size(path, len(data))
    write_bytes(path, gzip.compress(data, mtime=0) if path.suffix.lower() == ".gz" else data)


def _check_size(path: Path, size: int) -> None:
    if size > _LARGEST_FILE:
        raise ValueError(f"{path.name} takes more than 2^30 bytes, the limit for the file of a code")
