r"""
Writing a code to a file
"""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from sage.coding.abstract_code import AbstractCode
from sage.coding.linear_code import AbstractLinearCode

from ..codes.adapters.codes import structure_of
from ..codes.base.structure import HAMMING, SparseRow, Structure
from ..support.checks import check_dense
from ..support.disk import check_path
from ..support.hints import Field
from . import alist, digits, gap, magma
from .fields import Order, conway_field
from .found import Line, Rows
from .heading import read_heading, write_heading
from .text import format_suffix, write_lines

_WITH_GENERATORS: dict[str, Any] = {"digits": digits, "magma": magma, "gap": gap}
_SUFFIXES = {
    ".m": "magma",
    ".mag": "magma",
    ".magma": "magma",
    ".g": "gap",
    ".gap": "gap",
    ".alist": "alist",
}


def write_code(code: AbstractLinearCode, path: str | Path, format: str | None = None, *, order: str = "blocks") -> None:
    r"""
    Write a linear code as text. If that fails, a file that was there stays as it was.

    INPUT:

    - ``code`` -- a linear code over a finite field, of Sage or of this package
    - ``path`` -- the name of the file
    - ``format`` -- ``"digits"``, ``"magma"``, ``"gap"`` or ``"alist"``. By default ``.m``, ``.mag`` and ``.magma`` mean
      Magma, ``.g`` and ``.gap`` mean GAP, ``.alist`` means alist, and any other name means digits
    - ``order`` -- ``"blocks"`` for the code as it is, or ``"circulants"`` for its positions in the circulant order

    :func:`~sage_qbch.read_code` gives back an equal code, with the same block size and default message map, but not its
    family or its decoders. An alist holds only checks, so it loses the block size, the message map and the modulus.
    If the code comes straight from ``dual_code``, and not from ``load``, they are the generators that were given, so
    sparse ones stay sparse. The first comment has the distance if that is already proved.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(4), 3, 2, 3)
        sage: path = tmp_filename(ext=".m")
        sage: write_code(C, path)
        sage: with open(path) as file:
        ....:     print(file.read())
        // [6, 2, 3] code over GF(4) with modulus x^2 + x + 1
        // blocks of size 2
        F<w> := GF(4);
        C := LinearCode<F, 6 |
            [1, 0, 1, 0, 1, 0],
            [0, 1, 0, 1, 0, 1]
        >;
        sage: read_code(path) == C
        True
    """
    _check_code(code)
    path = check_path(path)
    if format is None:
        format = _SUFFIXES.get(format_suffix(path), "digits")
    if format not in (*_WITH_GENERATORS, "alist"):
        raise ValueError(f'format must be "digits", "magma", "gap" or "alist", not {format!r}')
    if order not in ("blocks", "circulants"):
        raise ValueError(f'order must be "blocks" or "circulants", not {order!r}')

    structure = structure_of(code)
    field = code.base_field()
    columns = np.arange(structure.length)
    block_size = structure.block_size
    if order == "circulants":
        columns = columns.reshape(structure.blocks, block_size).T.ravel()
        block_size = 1

    if format == "alist":
        heading = []
        places = np.argsort(columns)
        checks = [SparseRow(places[row.positions], row.values) for row in _checks(code, structure)]
        lines = alist.write(field, structure.length, checks)
    else:
        check_dense(field, structure.dimension, structure.length, "Use save, which needs none")
        module = _WITH_GENERATORS[format]
        heading = write_heading(field, _sizes(structure), block_size)
        generator = structure.A.symbols.array(code.generator_matrix())
        lines = [f"{module.COMMENT} {comment}" for comment in heading]
        lines += module.write(Rows(field, generator[:, columns]))
    _warn_unless_kept(field, heading)
    write_lines(path, lines)


def _check_code(code: Any) -> None:
    if isinstance(code, AbstractLinearCode):
        return
    if isinstance(code, AbstractCode):
        raise TypeError(f"the formats hold only linear codes over fields, so use save for {code}")
    raise TypeError(
        f"code must be a linear code, not {type(code).__name__}. BlockLinearCode makes one of a matrix, "
        "and the result of a search has one as result[0].code"
    )


def _sizes(structure: Structure) -> list[int]:
    """Return the length, the dimension and, if it needs no search, the distance."""
    sizes = [structure.length, structure.dimension]
    if structure.dimension:
        search = structure.search(HAMMING)
        if search.lower == search.upper:
            sizes.append(search.lower)
    return list(map(int, sizes))


def _checks(code: AbstractLinearCode, structure: Structure) -> list[SparseRow]:
    if structure.dual_of is not None:
        given = structure.dual_of.given_rows()
        if len(given) <= structure.length:  # readers take a matrix with more rows for a transposed one
            return given
    return list(map(SparseRow.of, structure.A.symbols.array(code.parity_check_matrix())))


def _warn_unless_kept(field: Field, heading: list[str]) -> None:
    order = Order.of(int(field.order()))
    stated = read_heading([Line(0, comment) for comment in heading])
    if stated is not None and stated.field is not None:
        is_kept = field is stated.field
    else:
        is_kept = order.has_conway_field and field is conway_field(order)
    if not is_kept:
        lost = "how Sage implements the field" if heading else "the modulus or the name of the generator"
        message = f"the file cannot say {lost}, so pass this field as base_field to read back an equal code"
        warnings.warn(message, stacklevel=3)
