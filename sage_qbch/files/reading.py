r"""
Reading a code from a file
"""

from __future__ import annotations

import re
from pathlib import Path

from ..codes.base.code import BlockCode
from ..support.checks import check_integer, check_order
from ..support.disk import check_path
from ..support.hints import Field
from . import alist, digits, gap, magma, magma_printed, script
from .fields import carried_to
from .found import Found, Line, LineError, at_line, numbered
from .heading import read_block_size, read_heading
from .text import read_text

_SCRIPT = re.compile(r":=|\b(?:LinearCode|Matrix) *[(<]|\A\s*\[\s*\[[^]]*,")
_COMMENT_LINE = re.compile(r"^[^\S\n]*#.*", re.MULTILINE)
_MOST_LISTED = 10  # of the codes in a file


def read_code(
    path: str | Path, base_field: Field | None = None, *, index: int | None = None, transposed: bool | None = None
) -> BlockCode:
    r"""
    Return the linear code in a text file, as a :class:`~sage_qbch.BlockLinearCode`.

    The content tells the format: rows of digits, Magma as typed or as printed, GAP, or alist. Nothing in the file is
    run, and a distance that it states is ignored. The rows of a generator matrix become the message map.

    INPUT:

    - ``path`` -- the name of the file
    - ``base_field`` -- the field of the result, or its order. It is needed where the file leaves the field in doubt;
      zeros and ones with no field are binary. If the file has another modulus, the code is carried over by an
      isomorphism
    - ``index`` -- which code to read, from 0, if the file holds several
    - ``transposed`` -- whether the columns of an alist are the checks. It is needed if they are fewer than the rows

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
    """
    path = check_path(path)
    field = None if base_field is None else check_order(base_field, "base_field")
    if index is not None:
        index = check_integer(index, "index", 0)
    if transposed not in (None, True, False):
        raise TypeError(f"transposed must be True or False, not {transposed!r}")
    text = read_text(path)
    try:
        return _read(text, field, index, transposed)
    except ValueError as error:
        separator = ", " if isinstance(error, LineError) else " "
        raise ValueError(f"{path.name}{separator}{error}") from None


def _read(text: str, base_field: Field | None, index: int | None, transposed: bool | None) -> BlockCode:
    codes = _find(text, transposed)
    index = _choose(codes, index)
    found = codes[index]
    comments = _comments(text, after=codes[index - 1].line if index else 0, until=found.line)
    with at_line(found.line):
        rows = found.read(base_field)
        field = _field_in(comments, rows.field) if base_field is None else base_field
        code = carried_to(rows, field).code(read_block_size(comments))
        if found.dimension not in (None, code.dimension()):
            raise ValueError(f"the rows give dimension {code.dimension()}, but the heading says {found.dimension}")
    return code


def _find(text: str, transposed: bool | None) -> list[Found]:
    bare = script.without_comments(_COMMENT_LINE.sub("", text), magma.Magma.comments)
    is_script = _SCRIPT.search(bare) is not None
    if not is_script and alist.recognises(text):
        return alist.find(text, transposed)
    if transposed:
        raise ValueError("is no alist, so it cannot be transposed")
    if gap.recognises(bare) and not magma_printed.has_matrix(bare):
        return script.find(text, gap.Gap)
    if is_script and not magma_printed.has_matrix(bare):
        return script.find(_COMMENT_LINE.sub("", text), magma.Magma)
    if magma_printed.recognises(bare):
        return magma_printed.find(bare)
    return digits.find(text)


def _choose(codes: list[Found], index: int | None) -> int:
    if not codes:
        raise ValueError("holds no code")
    if index is None and len(codes) == 1:
        return 0
    if index is not None and index < len(codes):
        return index
    if len(codes) == 1:
        raise ValueError(f"holds one code, so index must be 0 and not {index}")
    lines = ", ".join(str(code.line) for code in codes[:_MOST_LISTED])
    more = ", ..." if len(codes) > _MOST_LISTED else ""
    raise ValueError(
        f"holds {len(codes)} codes, at lines {lines}{more}. Pick one with index, from 0 to {len(codes) - 1}"
    )


def _comments(text: str, after: int, until: int) -> list[Line]:
    marks = digits.COMMENT, magma.COMMENT
    lines = numbered(text)[after:until]
    return [Line(line.number, line.text.strip("#/ \t")) for line in lines if line.text.startswith(marks)]


def _field_in(comments: list[Line], field: Field) -> Field:
    """Return the field of this order that the comments define, or else the one given."""
    try:
        heading = read_heading(comments)
    except ValueError:  # a script defines its own field, and its comments may speak of anything
        return field
    if heading is None or heading.field is None or heading.order.size != field.order():
        return field
    return heading.field
