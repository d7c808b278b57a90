r"""
Reading a code from a file
"""

from __future__ import annotations

import re
import warnings
from bisect import bisect
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from ..codes.base.code import BlockCode
from ..support.checks import check_integer, check_order
from ..support.disk import check_path
from ..support.hints import Field
from . import alist, digits, exponents, gap, kaiserslautern, magma, magma_printed, matrix_market, script, statements
from .claims import ARE_CHECKS, BLOCK_SIZE, DIMENSION, are_rows_checks, check_claims, roles_in, sizes_in, value_of
from .fields import carried_to
from .found import LABEL, Found, Line, LineError, at_line, data_lines
from .heading import FieldClues, orders_in
from .text import format_suffix, read_text

_SCRIPT = re.compile(r":=|\b(?:LinearCode|Matrix) *[(<]|\A\s*\[\s*\[[^]]*,")
_COMMENT_LINE = re.compile(r"^[^\S\n]*#.*", re.MULTILINE)
_COMMENTS_OF_MAGMA = re.compile(f"{magma.Magma.comments.pattern}|{_COMMENT_LINE.pattern}", re.MULTILINE)
_COMMENTS_OF_NUMBERS = re.compile(rf"#.*|^[^\S\n]*{LABEL}[^\S\n]*$", re.MULTILINE)
_SIZES_IN_A_NAME = re.compile(r"(?<![a-z])n_?([0-9]+)_k_?([0-9]+)")
_NAME_OF_CHECKS = re.compile(r"(?:^|[_-])(?:h_?[xz]?|pcm)[._-]")
_MOST_LISTED = 10  # of the codes in a file
_MOST_TRIED = 100


def read_code(
    path: str | Path,
    base_field: Field | None = None,
    *,
    index: int | None = None,
    transposed: bool | None = None,
    parity_check: bool | None = None,
) -> BlockCode:
    r"""
    Return the linear code in a text file, which may be gzipped.

    The content tells the format: rows of digits, Magma as typed or as printed, GAP, alist, MatrixMarket, an exponent
    matrix or Kaiserslautern's layout. Each line is data, a comment, or a reason to refuse the file. What it says of the
    sizes, the field and the role of the matrix is obeyed or checked. Nothing in it is run, and a distance is ignored.

    INPUT:

    - ``path`` -- the name of the file
    - ``base_field`` -- the field of the result, or its order. It is needed where the file leaves the field in doubt;
      zeros and ones with no field are binary. If the file has another modulus, the code is carried over by an
      isomorphism
    - ``index`` -- which code to read, from 0, if the file holds several
    - ``transposed`` -- whether the columns of an alist are the checks. It is needed if they are fewer than the rows
    - ``parity_check`` -- whether the rows of a matrix are checks, where the file does not say. By default they are
      generators, except in an alist, an exponent matrix and Kaiserslautern's layout

    OUTPUT: a :class:`~sage_qbch.BlockLinearCode`, whose message map is the generator matrix if the file has one. An
    exponent matrix gives a :class:`~sage_qbch.QuasiCyclicCode`, whose words are in blocks and not in circulants

    EXAMPLES::

        sage: from sage_qbch import *
        sage: from pathlib import Path
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("K<t> := GF(4); C := LinearCode<K, 4 | [1, 0, 1, t], [0, 1, 1, t^2]>;")
        sage: read_code(path)
        [4, 2] Linear Code over GF(4) with 4 blocks of size 1
        sage: _ = path.write_text("1011\n0112")
        sage: read_code(path)
        Traceback (most recent call last):
        ...
        ValueError: ..., line 2: the entries are not all 0 or 1, and the file does not name their field. Pass base_field
        sage: read_code(path, GF(3)).minimum_distance()
        3
        sage: _ = path.write_text("1010101\n0110011\n0001111")
        sage: read_code(path).dimension(), read_code(path, parity_check=True).dimension()
        (3, 4)
    """
    path = check_path(path)
    field = None if base_field is None else check_order(base_field, "base_field")
    if index is not None:
        index = check_integer(index, "index", 0)
    _check_flag(transposed, "transposed")
    _check_flag(parity_check, "parity_check")
    text = read_text(path)
    try:
        contents = _contents(text, path, field, transposed)
        return _code(contents, _choose(contents, index, field), field, parity_check, path)
    except ValueError as error:
        separator = ", " if isinstance(error, LineError) else " "
        raise ValueError(f"{path.name}{separator}{error}") from None


def _check_flag(value: Any, name: str) -> None:
    if value not in (None, True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")


class _Contents(NamedTuple):
    codes: list[Found]
    comments: list[Line]
    may_be_parts: bool = False  # whether only gaps tell the codes apart

    def above(self, index: int) -> list[Line]:
        """Return the comments between a code and the one before it."""
        earlier = (code.last_line for code in reversed(self.codes[:index]) if not code.is_intermediate)
        start = bisect(self.comments, next(earlier, 0), key=attrgetter("number"))
        stop = bisect(self.comments, self.codes[index].line, key=attrgetter("number"))
        return self.comments[start:stop]

    def clues(self, index: int, base_field: Field | None) -> FieldClues:
        return FieldClues(base_field, self.above(index), self.comments)


def _contents(text: str, path: Path, base_field: Field | None, transposed: bool | None) -> _Contents:
    """Tell the layout, and let it find the codes."""
    if matrix_market.recognises(text):
        _refuse_to_transpose(transposed)
        return _Contents([matrix_market.find(text)], _comments(text, matrix_market.COMMENTS))
    bare = script.without_comments(_COMMENT_LINE.sub("", text), magma.Magma.comments)
    is_gap = gap.recognises(bare)
    is_script = (is_gap or _SCRIPT.search(bare)) and not magma_printed.has_matrix(bare)
    if is_script and is_gap:
        codes = statements.find(text, gap.Gap)
        marks = gap.Gap.comments
    elif is_script:
        codes = statements.find(_COMMENT_LINE.sub("", text), magma.Magma)
        marks = _COMMENTS_OF_MAGMA
    elif magma_printed.recognises(bare):
        codes = magma_printed.find(bare)
        marks = _COMMENTS_OF_MAGMA
    else:
        return _contents_of_numbers(text, path, base_field, transposed)
    _refuse_to_transpose(transposed)
    return _Contents(codes, _comments(text, marks))


def _contents_of_numbers(text: str, path: Path, base_field: Field | None, transposed: bool | None) -> _Contents:
    comments = _comments(text.replace('"', ""), _COMMENTS_OF_NUMBERS)  # a spreadsheet may quote any cell
    lines = data_lines(text)
    filled = [line for line in lines if line.text]
    is_over_larger_field = any(order > 2 for order in orders_in(comments))
    if not is_over_larger_field and exponents.recognises(filled, format_suffix(path) == exponents.SUFFIX, base_field):
        codes = [exponents.find(filled)]
    elif alist.recognises(filled):
        return _Contents([alist.find(filled, comments, transposed)], comments)
    elif kaiserslautern.recognises(filled):
        codes = [kaiserslautern.find(filled)]
    else:
        codes = digits.find(lines, comments)
    _refuse_to_transpose(transposed)
    return _Contents(codes, comments, may_be_parts=not sizes_in(comments))


def _refuse_to_transpose(transposed: bool | None) -> None:
    if transposed:
        raise ValueError("is no alist, so it cannot be transposed")


def _comments(text: str, marks: re.Pattern) -> list[Line]:
    """Return each line of a comment, without its marks. The pattern also matches strings, which are passed over."""
    comments = []
    number = 1
    counted = 0
    for match in marks.finditer(text):
        number += text.count("\n", counted, match.start())
        counted = match.start()
        if not match[0].startswith('"'):
            comments += [Line(number + i, line.strip('#%/*",; \t')) for i, line in enumerate(match[0].split("\n"))]
    return comments


def _choose(contents: _Contents, index: int | None, base_field: Field | None) -> int:
    """Return the number of the code to read. ``index`` is suggested only if each choice would give a code."""
    codes = contents.codes
    if not codes:
        raise ValueError("holds no code")
    if index is not None and index < len(codes):
        return index
    final = [number for number, code in enumerate(codes) if not code.is_intermediate]
    if index is None and len(final) == 1:
        return final[0]
    if len(codes) == 1:
        raise ValueError(f"holds one code, so index must be 0 and not {index}")

    lengths = set()
    for number in [*range(len(codes) - 1)[:_MOST_TRIED], len(codes) - 1]:  # a computed code comes last
        code = codes[number]
        try:
            with at_line(code.line):
                _, length = code.read(contents.clues(number, base_field)).shape
        except LineError as error:
            raise ValueError(f"holds {len(codes)} codes, and not all can be read. See {error}") from None
        lengths.add(length)
    lines = ", ".join(str(code.line) for code in codes[:_MOST_LISTED])
    more = ", ..." if len(codes) > _MOST_LISTED else ""
    advice = "Pick one"
    if contents.may_be_parts and len(lengths) == 1:
        advice = "If they are parts of one matrix, remove the lines between them. Only if not, pick one"
    raise ValueError(
        f"holds {len(codes)} codes, at lines {lines}{more}. {advice} with index, from 0 to {len(codes) - 1}"
    )


def _code(
    contents: _Contents, index: int, base_field: Field | None, parity_check: bool | None, path: Path
) -> BlockCode:
    """Read one matrix, settle its field and its role, and hold the code to all that the file says of it."""
    found = contents.codes[index]
    above = contents.above(index)
    clues = contents.clues(index, base_field)
    with at_line(found.line):
        rows = found.read(clues)
        rows = carried_to(rows, clues.of_result(rows.field))
        rows = rows.claiming(*sizes_in(contents.comments if len(contents.codes) == 1 else above))
        are_checks = are_rows_checks(rows, above, contents.comments, parity_check)
        claims = [*rows.claims, *roles_in(above)]
        code = rows.code(are_checks, value_of(BLOCK_SIZE, claims) or 1)
        is_role_open = parity_check is None and value_of(ARE_CHECKS, claims) is None
        check_claims(rows, code, found.line, is_role_open)
    if is_role_open and not are_checks and value_of(DIMENSION, claims) is None and _is_named_for_checks(path, code):
        message = f"the rows were read as generators, but the name {path.name} suggests checks. Pass parity_check"
        warnings.warn(message, stacklevel=3)
    return code


def _is_named_for_checks(path: Path, code: BlockCode) -> bool:
    """Tell whether a name such as ``H.txt`` or ``BCH_N31_K16.txt`` fits the dual better than the code."""
    name = path.name.lower()
    sizes = _SIZES_IN_A_NAME.search(name)
    if sizes is None:
        return _NAME_OF_CHECKS.search(name) is not None
    n, k = map(int, sizes.groups())
    return bool(n == code.length() and k == n - code.dimension())
