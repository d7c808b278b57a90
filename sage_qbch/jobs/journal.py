"""The file under every kind of checkpoint. The manual's page on formats describes it."""

from __future__ import annotations

import fcntl
import hashlib
import os
import re
import warnings
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric

from ..storage import FORMAT, describe, restore
from ..support.hints import Field

VERSION = 1
_TITLE = "sage_qbch checkpoint"


def fingerprint(*things: Any) -> str:
    """Return a digest of everything that decides the outcome of some work."""
    return digest_of(plain(things))


def earlier_fingerprints(*things: Any) -> Iterator[str]:
    """Yield the digests of version 1.2, which regrouped no chains, and of 1.1, with alternant codes as matrices."""
    data = describe(things, "old checkpoint")
    with suppress(RecursionError):  # they could not write a checkpoint for such a chain either
        yield digest_of(_plain(data))
        yield digest_of(_plain(_with_alternant_matrices(data)))


def _with_alternant_matrices(data: Any) -> Any:
    if not isinstance(data, tuple) or data[:1] in (("sage",), ("matrix",)):
        return data
    if data[:2] == ("object", "AlternantChecks"):
        return describe(restore(FORMAT, data).generator_matrix())
    return tuple(map(_with_alternant_matrices, data))


def digest_of(data: Any) -> str:
    return hashlib.sha256(repr(data).encode()).hexdigest()


def plain(thing: Any) -> Any:
    """Return tuples of numbers and strings that stand for a thing, also for one that Sage would have to pickle."""
    return _plain(describe(thing))


def _plain(data: Any) -> Any:
    if isinstance(data, type):
        return data.__qualname__
    if not isinstance(data, tuple):
        return data
    if data[:1] == ("sage",):
        return _plain_foreign(data[1])
    return tuple(map(_plain, data))


def _plain_foreign(value: Any) -> Any:
    """An object from outside the package is known by its class, its printed form and its code."""
    if isinstance(value, Field):
        return int(value.order()), tuple(map(int, value.modulus().list()))
    if isinstance(value, AbstractLinearCodeNoMetric):
        return plain(value.generator_matrix())
    printed = re.sub(r" at 0x[0-9a-f]+", "", repr(value))
    code = plain(value.code()) if hasattr(value, "code") else None
    return type(value).__qualname__, printed, code


class Journal:
    """A file that only grows. Each record stands alone and carries a checksum, so a torn line costs only itself.

    ``subject`` names what the digest ``experiment`` covers. A file may also bear one of the ``earlier`` digests.
    """

    def __init__(
        self, path: Any, experiment: str, subject: str, comment: str, columns: str, earlier: Iterable[str] = ()
    ) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"checkpoint must be the name of a file, not {path!r}")
        self._path = Path(path).expanduser()
        self._experiment = experiment
        self.records: list[tuple[int, ...]] = []

        header = f"{_TITLE} {VERSION}\nexperiment {experiment}\n".encode()
        self._has_warned = False
        if self._path.exists() and not self._path.is_file():
            raise ValueError(f"the checkpoint {self._path} is not a plain file")
        content = self._path.read_bytes() if self._path.exists() else b""
        if header.startswith(content):  # the file is new, or was cut short before any record
            comments = f"# {' '.join(comment.split())}\n# {columns} checksum\n"
            content = self._claim(header, comments.encode())
        lines = _words_by_line(content)
        self._check_header(lines, subject, earlier)
        self._read_records(lines[2:])
        self._is_torn = not content.endswith(b"\n")
        self._path.open("ab").close()  # so that a file which cannot grow is refused now, and not after the work

    def _claim(self, header: bytes, comments: bytes) -> bytes:
        """Write the header, unless another run gets there first. Return what the file then holds."""
        with self._path.open("a+b") as file:
            with suppress(OSError):  # some network file systems have no locks; reading back still finds the winner
                fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            content = file.read()
            if header.startswith(content):
                _write(file, header[len(content) :] + comments)
            file.seek(0)
            return file.read()

    def _check_header(self, lines: list[list[str]], subject: str, earlier: Iterable[str]) -> None:
        advice = "It was left untouched: give another file name"
        version = _value_in(lines, 0, _TITLE)
        if version is None:
            raise ValueError(f"{self._path} is not a checkpoint of sage_qbch in UTF-8. {advice}")
        if version != str(VERSION):
            raise ValueError(f"{self._path} has format {version}, which needs a newer sage_qbch. {advice}")
        digest = _value_in(lines, 1, "experiment") or ""
        if digest != self._experiment and digest not in earlier:
            raise ValueError(f"{self._path} belongs to another experiment: its {subject} differ. {advice}")
        self._experiment = digest

    def _read_records(self, lines: list[list[str]]) -> None:
        for *numbers, checksum in lines:
            if checksum == self._checksum(" ".join(numbers)):
                self.records.append(tuple(map(int, numbers)))

    def _checksum(self, record: str) -> str:
        checksum = zlib.crc32(f"{self._experiment} {record}".encode())
        return f"{checksum:08x}"

    def add(self, numbers: Sequence[int]) -> None:
        """Append a record. If the disk refuses, warn once and let the work go on."""
        record = " ".join(map(str, numbers))
        line = f"{record} {self._checksum(record)}\n"
        if self._is_torn:
            line = "\n" + line
        self._is_torn = True  # until the whole line is there
        self.records.append(tuple(numbers))
        try:
            with self._path.open("ab") as file:
                _write(file, line.encode())
            self._is_torn = False
        except OSError as error:
            if not self._has_warned:
                self._has_warned = True
                message = f"the checkpoint {self._path} cannot be written ({error.strerror}), so save the result"
                warnings.warn(message, stacklevel=1)


def _words_by_line(content: bytes) -> list[list[str]]:
    """Skip the blank lines and the comments."""
    lines = (line.split() for line in content.decode("utf-8-sig", errors="replace").splitlines())
    return [words for words in lines if words and not words[0].startswith("#")]


def _value_in(lines: list[list[str]], number: int, key: str) -> str | None:
    """Return the last word of a line, if the words before it are ``key``."""
    if number < len(lines) and lines[number][:-1] == key.split():
        return lines[number][-1]
    return None


def _write(file: BinaryIO, data: bytes) -> None:
    file.write(data)
    file.flush()
    os.fsync(file.fileno())
